<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="algebraic_rule">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <algebraicRule>
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><minus/><ci>x</ci><cn>1</cn></apply></math>
      </algebraicRule>
    </listOfRules>
  </model>
</sbml>
<!-- expect: 8:7: error: algebraic rules are not supported -->
