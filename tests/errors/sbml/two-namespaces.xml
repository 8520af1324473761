<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" xmlns:old="http://www.sbml.org/sbml/level1" level="2" version="4">
  <model id="two_namespaces"/>
</sbml>
<!-- expect: 2:1: error: the namespace of level 2, version 4 is -->
