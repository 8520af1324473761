<!-- expect: 4:1: error: the entity 'other' is external -->
<!DOCTYPE sspaceex [<!ENTITY other SYSTEM "unclosed-tag.xml">]>
<sspaceex>
<component id="system">&other;</component>
</sspaceex>
