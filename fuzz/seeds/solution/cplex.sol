<?xml version="1.0"?>
<CPLEXSolution version="1.2">
 <header objectiveValue="3" solutionStatusValue="1" solutionStatusString="optimal" writeLevel="1"/>
 <linearConstraints><constraint name="limit" index="0" slack="0" dual="2"/></linearConstraints>
 <variables><variable name="a" index="0" value="1.5"/><variable name="b" index="1" value="0"/></variables>
</CPLEXSolution>
