add_library(topology_meshes STATIC meshes.c)
target_link_libraries(topology_meshes PUBLIC hcmap_private cmocka)
target_include_directories(topology_meshes PRIVATE ..)
target_compile_options(topology_meshes PRIVATE ${HCMAP_WARNINGS})

foreach(name adapt cells gluing grid leaves map_memory oracle outline set)
  hcmap_core_test(test_${name})
  target_link_libraries(test_${name} PRIVATE topology_meshes)
endforeach()
hcmap_wrap_allocations(test_map_memory)

find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
set(answers ${CMAKE_CURRENT_BINARY_DIR}/oracle_answers.txt)
target_compile_definitions(test_oracle PRIVATE ORACLE_ANSWERS="${answers}")
add_test(NAME core.topology.oracle_answers
  COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/cmap_oracle.py ${answers})
set_tests_properties(core.topology.oracle_answers PROPERTIES LABELS core FIXTURES_SETUP oracle)
set_tests_properties(core.topology.test_oracle PROPERTIES FIXTURES_REQUIRED oracle)
