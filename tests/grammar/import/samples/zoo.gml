Creator "tests"
graph [
  label "A [small] zoo"
  node [ id 7 label "K&#246;ln" Longitude 7 Latitude 51 ]
  node [ id 3 label "None" ]
  node [ id 4 label "None" ]
  node [ id 5 label "None.2" ]
  node [ id 6 label "R&D" ]
  edge [ source 7 target 3 id "e1" LinkSpeed "1" LinkSpeedUnits "G" LinkSpeedRaw 1000000000.0 ]
  edge [ source 7 target 3 LinkSpeed "155" LinkSpeedUnits "M" ]
  edge [ source 4 target 6 LinkLabel "OC-192c" ]
  edge [ source 5 target 5 ]
]
