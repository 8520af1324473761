<!-- expect: 5:1: error: this bind does not map 'x' -->
<sspaceex>
<component id="part"><param name="x" type="real" local="false" dynamics="any"/><location id="1" name="a"><flow>x' == 1</flow></location></component>
<component id="system"><param name="x" type="real" local="false" dynamics="any"/>
<bind component="part" as="p"/>
</component>
</sspaceex>
