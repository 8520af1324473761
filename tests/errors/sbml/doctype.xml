<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE sbml SYSTEM "doctype.dtd">
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model/></sbml>
<!-- expect: 2:1: error: SBML has no DOCTYPE, and entities are never read -->
