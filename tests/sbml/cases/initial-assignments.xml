<?xml version="1.0" encoding="UTF-8"?>
<!-- They apply in the order of their needs, through rules too; a size may follow from a concentration. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="initial_assignments">
    <listOfCompartments>
      <compartment id="c" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="0" constant="true"/>
      <parameter id="x" value="0" constant="false"/>
      <parameter id="twice" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="k">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>twice</ci><cn>1</cn></apply></math>
      </initialAssignment>
      <initialAssignment symbol="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>c</ci></math>
      </initialAssignment>
      <initialAssignment symbol="c">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>2</cn><ci>A</ci></apply></math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="twice">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><cn>2</cn><ci>x</ci></apply></math>
      </assignmentRule>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
<!-- at 0: c = 6 -->
<!-- at 0: A = 18 -->
<!-- at 1: k = 13 -->
<!-- at 1: twice = 14 -->
