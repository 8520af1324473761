<!-- expect: 5:1: error: d1="3" is not supported -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<param name="v" type="real" local="false" d1="3" d2="1"/>
<location id="1" name="a"><flow>x' == 1</flow></location>
</component>
</sspaceex>
