<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>MBITPERSEC</unit><origin>made up</origin></meta>
 <networkStructure>
  <nodes coordinatesType="pixel">
   <node id="A"><coordinates><x>1</x><y>2</y></coordinates></node>
   <node id="B.1"><coordinates><x>3.5</x><y>-4</y></coordinates></node>
   <node id="C"/>
  </nodes>
  <links>
   <link id="AB">
    <source>A</source><target>B.1</target>
    <routingCost>0.5</routingCost><setupCost>30</setupCost>
    <preInstalledModule><capacity>100</capacity><cost>7</cost></preInstalledModule>
    <additionalModules>
     <addModule><capacity>10</capacity><cost>1</cost></addModule>
     <addModule><capacity>40</capacity><cost>3</cost></addModule>
    </additionalModules>
   </link>
   <link id="BC">
    <source>B.1</source><target>C</target>
    <preInstalledModule><capacity> 50.0 </capacity><cost>0</cost></preInstalledModule>
   </link>
   <link id="AC">
    <source>A</source><target>C</target>
    <additionalModules><addModule><capacity>10</capacity><cost>2</cost></addModule></additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="AB">
   <source>A</source><target>B.1</target>
   <routingUnit>63</routingUnit><demandValue>2</demandValue><maxPathLength>2</maxPathLength>
   <admissiblePaths>
    <admissiblePath id="P0"><linkId>AB</linkId></admissiblePath>
    <admissiblePath id="P1"><linkId>AC</linkId><linkId>BC</linkId></admissiblePath>
   </admissiblePaths>
  </demand>
  <demand id="AC"><source>A</source><target>C</target><demandValue>5</demandValue></demand>
  <demand id="none"><source>C</source><target>A</target><demandValue>0</demandValue></demand>
 </demands>
</network>
