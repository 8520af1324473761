<!-- expect: 6:42: error: a prime can stand only in a flow or an assignment -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<location id="1" name="a"><flow>x' == 1</flow></location>
<transition source="1" target="1"><guard>x' == 1</guard></transition>
</component>
</sspaceex>
