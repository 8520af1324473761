<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="rule_cycle">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
      <parameter id="y" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>y</ci></math>
      </assignmentRule>
      <assignmentRule variable="y">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>x</ci><cn>1</cn></apply></math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
<!-- expect: 5:7: error: the value of 'x' depends on itself -->
