<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/lcvel2/version4" level="2" version="4">
  <model id="wrong_namespace"/>
</sbml>
<!-- expect: 2:1: error: the namespace of level 2, version 4 is -->
