<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="operand_count">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><ci>x</ci></apply></math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
<!-- expect: 8:7: error: SBML has no operator '/' with 1 operand -->
