<?xml version="1.0" encoding="UTF-8"?>
<!-- Growth dilutes a species, unless a rate rule governs its concentration. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="growing_compartment">
    <listOfCompartments>
      <compartment id="c" size="1" constant="false"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialConcentration="4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="c" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="X" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfRules>
      <rateRule variable="c">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
      <rateRule variable="B">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>3</cn></math>
      </rateRule>
      <assignmentRule variable="X">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>3</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply></math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
<!-- at 1: A = 4 -->
<!-- at 1: [A] = 2 -->
<!-- at 1: [B] = 4 -->
<!-- at 1: B = 8 -->
<!-- at 1: [X] = 3 -->
<!-- at 1: X = 6 -->
