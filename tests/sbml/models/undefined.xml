<?xml version="1.0" encoding="UTF-8"?>
<!-- The rate is NaN from x = 1 on. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="undefined">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>1</cn><apply><lt/><ci>x</ci><cn>1</cn></apply></piece></piecewise></math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
