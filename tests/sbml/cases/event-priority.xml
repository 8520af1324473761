<?xml version="1.0" encoding="UTF-8"?>
<!-- The higher priority runs first; it cancels what is not persistent, and each event takes its values when it says. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="event_priority">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
      <parameter id="early" value="0" constant="false"/>
      <parameter id="late" value="0" constant="false"/>
      <parameter id="lost" value="0" constant="false"/>
    </listOfParameters>
    <listOfEvents>
      <event id="a" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><and/><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply><apply><lt/><ci>x</ci><cn>1</cn></apply></apply></math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="early">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>x</ci></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="b" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><and/><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply><apply><lt/><ci>x</ci><cn>1</cn></apply></apply></math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>2</cn></math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="late">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>x</ci></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="cancelled" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="false">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><and/><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply><apply><lt/><ci>x</ci><cn>1</cn></apply></apply></math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>3</cn></math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="lost">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="first" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply></math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><infinity/></math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="x">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>5</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
<!-- at 2: x = 5 -->
<!-- at 2: early = 0 -->
<!-- at 2: late = 5 -->
<!-- at 2: lost = 0 -->
