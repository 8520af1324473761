<?xml version="1.0" encoding="UTF-8"?>
<!-- Arguments hide ids and each other, and one function may call another. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="functions">
    <listOfFunctionDefinitions>
      <functionDefinition id="minus2">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>x</ci></bvar><bvar><ci>y</ci></bvar><apply><minus/><ci>x</ci><ci>y</ci></apply></lambda></math>
      </functionDefinition>
      <functionDefinition id="swapped">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>x</ci></bvar><bvar><ci>y</ci></bvar><apply><ci>minus2</ci><ci>y</ci><ci>x</ci></apply></lambda></math>
      </functionDefinition>
      <functionDefinition id="slope">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>v</ci></bvar><apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/rateOf">rateOf</csymbol><ci>v</ci></apply></lambda></math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfParameters>
      <parameter id="x" value="8" constant="false"/>
      <parameter id="y" constant="false"/>
      <parameter id="z" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>2</cn></math>
      </rateRule>
      <assignmentRule variable="y">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><ci>swapped</ci><cn>1</cn><ci>x</ci></apply></math>
      </assignmentRule>
      <assignmentRule variable="z">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><ci>slope</ci><ci>x</ci></apply></math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
<!-- at 1: y = 9 -->
<!-- at 1: z = 2 -->
