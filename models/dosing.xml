<?xml version="1.0" encoding="UTF-8"?>
<!-- A drug is absorbed from the gut and cleared from the blood. Whenever its concentration sinks below a
     trough, another dose is ordered, and arrives half an hour later. Amounts count molecules; time is in hours.

       hypecheck simulate models/dosing.xml    gives the ODE solution; select "[Drug]" for the concentration,
                                               or ask for the semantics ctmc to see single molecules
       hypecheck wellbehaved models/dosing.xml proves that the event cannot loop at one instant
 -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="dosing">
    <listOfCompartments>
      <compartment id="gut" size="1" constant="true"/>
      <compartment id="blood" size="5" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="Depot" compartment="gut" initialAmount="500" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="Drug" compartment="blood" initialAmount="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="dose" value="500" constant="true"/>
      <parameter id="trough" value="20" constant="true"/>
      <parameter id="clearance" value="1" constant="true"/>
      <parameter id="doses" value="1" constant="false"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="absorb" reversible="false">
        <listOfReactants>
          <speciesReference species="Depot" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Drug" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>ka</ci><ci>Depot</ci></apply></math>
          <listOfLocalParameters>
            <localParameter id="ka" value="1.5"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="clear" reversible="false">
        <listOfReactants>
          <speciesReference species="Drug" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>clearance</ci><ci>Drug</ci></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <listOfEvents>
      <event id="redose" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="false">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><lt/><ci>Drug</ci><ci>trough</ci></apply></math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0.5</cn></math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="Depot">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>Depot</ci><ci>dose</ci></apply></math>
          </eventAssignment>
          <eventAssignment variable="doses">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>doses</ci><cn>1</cn></apply></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
