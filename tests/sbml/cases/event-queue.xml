<?xml version="1.0" encoding="UTF-8"?>
<!-- Rises at 1, 2 and 3 are due at 8.25, 7.25 and 6.25: each overtakes the one before. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="event_queue">
    <listOfParameters>
      <parameter id="x" value="0" constant="false"/>
      <parameter id="last" value="0" constant="false"/>
      <parameter id="digits" value="0" constant="false"/>
      <parameter id="fresh" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
    </listOfRules>
    <listOfEvents>
      <event id="tick" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><and/><apply><geq/><ci>x</ci><cn>1</cn></apply><apply><lt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>3.5</cn></apply></apply></math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="x">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="send" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><and/><apply><geq/><ci>x</ci><cn>1</cn></apply><apply><lt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>3.5</cn></apply></apply></math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><minus/><cn>9.25</cn><apply><times/><cn>2</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply></apply></math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="last">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></math>
          </eventAssignment>
          <eventAssignment variable="fresh">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="note" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><gt/><ci>fresh</ci><cn>0</cn></apply></math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="digits">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><times/><cn>10</cn><ci>digits</ci></apply><ci>last</ci></apply></math>
          </eventAssignment>
          <eventAssignment variable="fresh">
            <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
<!-- at 6: digits = 0 -->
<!-- at 7: digits = 3 -->
<!-- at 8: digits = 32 -->
<!-- at 9: digits = 321 -->
