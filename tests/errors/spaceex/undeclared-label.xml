<!-- expect: 6:35: error: the component declares no label 'go' -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<location id="1" name="a"><flow>x' == 1</flow></location>
<transition source="1" target="1"><label>go</label></transition>
</component>
</sspaceex>
