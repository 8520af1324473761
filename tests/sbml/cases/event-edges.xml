<?xml version="1.0" encoding="UTF-8"?>
<!-- An event fires when its trigger turns true, and not while it stays so. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="event_edges">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
      <parameter id="once" value="0" constant="false"/>
      <parameter id="often" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
    </listOfRules>
    <listOfEvents>
      <event id="late" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>1</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="once">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>once</ci><cn>1</cn></apply></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="wrap" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/><ci>x</ci><cn>1.9</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="x">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math>
          </eventAssignment>
          <eventAssignment variable="often">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>often</ci><cn>1</cn></apply></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
<!-- at 6: once = 1 -->
<!-- at 6: often = 3 -->
<!-- at 6: x = 0.3 -->
