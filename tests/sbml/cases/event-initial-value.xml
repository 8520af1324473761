<?xml version="1.0" encoding="UTF-8"?>
<!-- A trigger that holds at the start fires only if it counts as false before. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="event_initial_value">
    <listOfParameters>
      <parameter id="a" value="0" constant="false"/>
      <parameter id="b" value="0" constant="false"/>
      <parameter id="d" value="0" constant="false"/>
    </listOfParameters>
    <listOfEvents>
      <event id="fires" useValuesFromTriggerTime="true">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="a">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="rests" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="b">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="soon" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="d">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
<!-- at 0: a = 1 -->
<!-- at 1: b = 0 -->
<!-- at 1: d = 1 -->
