# fuzz_NAME, from one source file and the layer that it exercises.
function(fairc_fuzzer name source layer)
  add_executable(fuzz_${name} ${source})
  fairc_configure(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE fairc_${layer})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

# fuzz_NAME for the data format that grammar/import defines as the constant FORMAT.
function(fairc_import_fuzzer name format)
  fairc_fuzzer(${name} import.cpp grammar)
  target_compile_definitions(fuzz_${name} PRIVATE FAIRC_FUZZED_FORMAT=${format})
endfunction()

fairc_fuzzer(spec spec.cpp compiler)
fairc_import_fuzzer(sndlib kSndlibNative)
fairc_import_fuzzer(sndlib_xml kSndlibXml)
fairc_import_fuzzer(gml kGml)
fairc_import_fuzzer(graphml kGraphMl)
fairc_import_fuzzer(node_link kNodeLinkJson)
fairc_import_fuzzer(repetita kRepetita)
fairc_import_fuzzer(csv kCsv)
fairc_import_fuzzer(dot kDot)
fairc_import_fuzzer(gexf kGexf)
fairc_import_fuzzer(net2plan kNet2Plan)
fairc_import_fuzzer(edge_list kEdgeList)
fairc_fuzzer(archive archive.cpp grammar)
fairc_fuzzer(workbook workbook.cpp grammar)

# The solution parsers need little of the runtime, which is the slowest layer to build under sanitizers.
fairc_fuzzer(solution solution.cpp grammar)
file(GLOB readers CONFIGURE_DEPENDS ../runtime/readers/*_reader*.cpp)
target_sources(fuzz_solution PRIVATE ${readers} ../runtime/readers/solution_file.cpp
                                     ../runtime/readers/solution_lines.cpp ../emitters/names/safe_labels.cpp)
target_link_libraries(fuzz_solution PRIVATE pugixml::pugixml nlohmann_json::nlohmann_json)
set_target_properties(fuzz_solution PROPERTIES UNITY_BUILD ${FAIRC_UNITY} UNITY_BUILD_BATCH_SIZE 0)
