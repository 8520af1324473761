<!-- expect: 7:1: error: 'k' is a constant, and cannot change -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<param name="k" type="real" local="false" dynamics="const"/>
<location id="1" name="a"><flow>x' == 1</flow></location>
<transition source="1" target="1"><assignment>k := 1</assignment></transition>
</component>
</sspaceex>
