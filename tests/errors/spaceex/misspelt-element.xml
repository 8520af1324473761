<!-- expect: 5:27: error: <invariants> cannot stand in this <location>; did you mean 'invariant'? -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<location id="1" name="a"><invariants>x &lt; 1</invariants></location>
</component>
</sspaceex>
