<!-- expect: 5:1: error: the component 'system' contains itself -->
<sspaceex>
<component id="part"><param name="x" type="real" local="false" dynamics="any"/><location id="1" name="a"><flow>x' == 1</flow></location></component>
<component id="system"><param name="x" type="real" local="false" dynamics="any"/>
<bind component="system" as="p"><map key="x">x</map></bind>
</component>
</sspaceex>
