<?xml version="1.0" encoding="UTF-8"?>
<!-- Reactions change neither a boundary species nor a constant one; a rule may change the former. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="boundary">
    <listOfCompartments>
      <compartment id="c" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialAmount="5" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="true"/>
      <species id="B" compartment="c" initialAmount="1" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false"/>
      <species id="X" compartment="c" initialAmount="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfRules>
      <rateRule variable="B">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="r" reversible="false">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
          <speciesReference species="B" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="X" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><ci>A</ci><ci>A</ci></apply><ci>B</ci></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
<!-- at 2: A = 5 -->
<!-- at 2: B = 3 -->
<!-- at 2: X = 24 -->
