<?xml version="1.0" encoding="UTF-8"?>
<!-- Values from the trigger or from the firing, and a trigger that falls during the delay. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="event_delay">
    <listOfParameters>
      <parameter id="early" value="0" constant="false"/>
      <parameter id="late" value="0" constant="false"/>
      <parameter id="lost" value="0" constant="false"/>
    </listOfParameters>
    <listOfEvents>
      <event id="a" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><leq/><cn>1</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply></math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1.5</cn></math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="early">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="b" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><leq/><cn>1</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply></math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1.5</cn></math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="late">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="cancelled" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="false">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><leq/><cn>1</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply></math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1.5</cn></math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="lost">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
<!-- at 2: early = 0 -->
<!-- at 3: early = 1 -->
<!-- at 3: late = 2.5 -->
<!-- at 3: lost = 0 -->
