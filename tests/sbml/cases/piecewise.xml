<?xml version="1.0" encoding="UTF-8"?>
<!-- Flows that jump with time, an id named time, and truth values used as numbers. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="piecewise">
    <listOfParameters>
      <parameter id="time" value="7" constant="true"/>
      <parameter id="x" value="0" constant="false"/>
      <parameter id="steps" value="0" constant="false"/>
      <parameter id="flag" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><cn>1</cn><apply><lt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply></piece><piece><ci>time</ci><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply></piece></piecewise></math>
      </rateRule>
      <rateRule variable="steps">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><floor/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply></math>
      </rateRule>
      <assignmentRule variable="flag">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply><apply><xor/><true/><cn>5</cn><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply></apply></apply></math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
<!-- at 3: x = 1 + 2*7 -->
<!-- at 3: steps = 3 -->
<!-- at 3: flag = 2 -->
<!-- at 3: time = 7 -->
