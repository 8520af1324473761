<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2" xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" fbc:required="false">
  <model id="fbc">
    <fbc:listOfObjectives/>
  </model>
</sbml>
<!-- expect: 4:5: error: the package 'fbc' is not supported -->
