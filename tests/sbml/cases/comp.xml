<?xml version="1.0" encoding="UTF-8"?>
<!-- Two copies of a model from another file; one has its rate replaced. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true">
  <model id="comp">
    <listOfParameters>
      <parameter id="k" value="3" constant="true">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:submodelRef="quick" comp:idRef="k"/>
        </comp:listOfReplacedElements>
      </parameter>
    </listOfParameters>
    <comp:listOfSubmodels>
      <comp:submodel comp:id="plain" comp:modelRef="part"/>
      <comp:submodel comp:id="quick" comp:modelRef="part"/>
    </comp:listOfSubmodels>
  </model>
  <comp:listOfExternalModelDefinitions>
    <comp:externalModelDefinition comp:id="part" comp:source="../models/decay.xml"/>
  </comp:listOfExternalModelDefinitions>
</sbml>
<!-- at 1: plain__A = 10*exp(-1) -->
<!-- at 1: quick__A = 10*exp(-3) -->
