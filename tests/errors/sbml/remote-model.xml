<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true">
  <model id="remote_model">
    <comp:listOfSubmodels>
      <comp:submodel comp:id="a" comp:modelRef="part"/>
    </comp:listOfSubmodels>
  </model>
  <comp:listOfExternalModelDefinitions>
    <comp:externalModelDefinition comp:id="part" comp:source="https://models.invalid/m.xml"/>
  </comp:listOfExternalModelDefinitions>
</sbml>
<!-- expect: 9:5: error: 'https://models.invalid/m.xml' is not a local file -->
