<!-- expect: 5:1: error: bad XML: Opening and ending tag mismatch -->
<sspaceex>
<component id="system">
<param name="x" type="real" local="false" dynamics="any"/>
</sspaceex>
