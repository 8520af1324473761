<?xml version="1.0" encoding="UTF-8"?>
<!-- The less common operators. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="mathml">
    <listOfParameters>
      <parameter id="x" value="2" constant="false"/>
      <parameter id="zero" value="0" constant="true"/>
      <parameter id="y0" constant="false"/>
      <parameter id="y1" constant="false"/>
      <parameter id="y2" constant="false"/>
      <parameter id="y3" constant="false"/>
      <parameter id="y4" constant="false"/>
      <parameter id="y5" constant="false"/>
      <parameter id="y6" constant="false"/>
      <parameter id="y7" constant="false"/>
      <parameter id="y8" constant="false"/>
      <parameter id="y9" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="x">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
      <assignmentRule variable="y0">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><sec/><ci>x</ci></apply><apply><csc/><ci>x</ci></apply></apply><apply><cot/><ci>x</ci></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y1">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><sech/><ci>x</ci></apply><apply><csch/><ci>x</ci></apply></apply><apply><coth/><ci>x</ci></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y2">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><sinh/><apply><arcsinh/><apply><minus/><ci>x</ci></apply></apply></apply><apply><times/><apply><cosh/><apply><arccosh/><ci>x</ci></apply></apply><apply><tanh/><apply><arctanh/><apply><divide/><cn>1</cn><ci>x</ci></apply></apply></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y3">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><sech/><apply><arcsech/><apply><divide/><cn>1</cn><ci>x</ci></apply></apply></apply><apply><times/><apply><csch/><apply><arccsch/><ci>x</ci></apply></apply><apply><coth/><apply><arccoth/><ci>x</ci></apply></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y4">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><plus/><apply><plus/><apply><arcsec/><ci>x</ci></apply><apply><times/><cn>2</cn><apply><arccsc/><ci>x</ci></apply></apply></apply><apply><arccot/><apply><minus/><ci>x</ci><cn>1</cn></apply></apply></apply><pi/></apply></math>
      </assignmentRule>
      <assignmentRule variable="y5">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><log/><logbase><ci>x</ci></logbase><cn>32</cn></apply><apply><root/><degree><cn>3</cn></degree><apply><times/><cn>4</cn><ci>x</ci></apply></apply></apply><apply><ln/><exponentiale/></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y6">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><quotient/><apply><minus/><cn>7</cn></apply><ci>x</ci></apply><apply><times/><cn>10</cn><apply><rem/><apply><minus/><cn>7</cn></apply><ci>x</ci></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y7">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><plus/><apply><plus/><apply><min/><cn>5</cn><ci>x</ci><cn>3</cn></apply><apply><max/><ci>x</ci></apply></apply><apply><factorial/><cn>3</cn></apply></apply><apply><ceiling/><apply><divide/><ci>x</ci><cn>3</cn></apply></apply></apply><apply><abs/><apply><minus/><ci>x</ci></apply></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y8">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><plus/><apply><plus/></apply><apply><times/></apply></apply><apply><lt/><cn>1</cn><ci>x</ci><cn>3</cn></apply></apply><apply><implies/><apply><gt/><ci>x</ci><cn>3</cn></apply><false/></apply></apply></math>
      </assignmentRule>
      <assignmentRule variable="y9">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><apply><plus/><apply><divide/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/avogadro">avogadro</csymbol><apply><power/><cn>10</cn><cn>23</cn></apply></apply><apply><divide/><cn>1</cn><infinity/></apply></apply><apply><exp/><apply><divide/><apply><minus/><cn>1</cn></apply><ci>zero</ci></apply></apply></apply></math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
<!-- at 0: y0 = 1/cos(2) + 1/sin(2) + 1/tan(2) -->
<!-- at 0: y1 = 2/(exp(2) + exp(-2)) + (2 + exp(2) + exp(-2))/(exp(2) - exp(-2)) -->
<!-- at 0: y2 = -1 -->
<!-- at 0: y3 = 4.5 -->
<!-- at 0: y4 = 11/12 -->
<!-- at 0: y5 = 8 -->
<!-- at 0: y6 = -13 -->
<!-- at 0: y7 = 13 -->
<!-- at 0: y8 = 3 -->
<!-- at 0: y9 = 6.02214179 -->
