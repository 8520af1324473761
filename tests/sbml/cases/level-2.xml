<?xml version="1.0" encoding="ISO-8859-1"?>
<!-- The defaults of Level 2, stoichiometryMath, and the other ways to write a number. -->
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model>
    <listOfCompartments><compartment id="c" spatialDimensions="0"/></listOfCompartments>
    <listOfSpecies><species id="A" compartment="c" initialAmount="0"/></listOfSpecies>
    <listOfReactions>
      <reaction id="r">
        <listOfProducts>
          <speciesReference species="A">
            <stoichiometryMath>
              <math xmlns="http://www.w3.org/1998/Math/MathML"><cn type="rational">1<sep/>3</cn></math>
            </stoichiometryMath>
          </speciesReference>
        </listOfProducts>
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><cn type="e-notation">1.2<sep/>1</cn></math></kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
<!-- at 2: A = 8 -->
