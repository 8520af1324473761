<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="4" version="2">
  <model id="unknown_level"/>
</sbml>
<!-- expect: 2:1: error: SBML has no level '4' with version '2' -->
