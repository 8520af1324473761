<!-- expect: 6:1: error: the target '2' is the id of no location -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<location id="1" name="a"><flow>x' == 1</flow></location>
<transition source="1" target="2"/>
</component>
</sspaceex>
