<!-- expect: 6:1: error: 'x == 1' in this assignment has no primed variable -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<location id="1" name="a"><flow>x' == 1</flow></location>
<transition source="1" target="1"><assignment>x == 1</assignment></transition>
</component>
</sspaceex>
