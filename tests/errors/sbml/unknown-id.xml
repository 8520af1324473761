<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="unknown_id">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
      <parameter id="speed" value="1" constant="true"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>sped</ci></math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
<!-- expect: 9:7: error: unknown id 'sped'; did you mean 'speed'? -->
