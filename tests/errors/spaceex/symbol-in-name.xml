<!-- expect: 5:1: error: the name 'x′' has a symbol that a formula reads as an operator or a blank -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<param name="x′" type="real" local="false" dynamics="any"/>
<location id="1" name="a"><flow>x' == x′</flow></location>
</component>
</sspaceex>
