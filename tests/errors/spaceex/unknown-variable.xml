<!-- expect: 5:47: error: unknown variable 'xx' -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
<location id="1" name="a"><invariant>0 &lt; 2*xx</invariant></location>
</component>
</sspaceex>
