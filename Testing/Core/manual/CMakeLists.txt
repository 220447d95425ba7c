# Builds each program in the manual of the C interface, which must print the text that follows it.
set(manual ${PROJECT_SOURCE_DIR}/docs/c-interface.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manual})
file(READ ${manual} rest)

foreach(name level_set arrays map)
  if(NOT rest MATCHES "```c\n([^`]*)```\n(.*)")
    message(FATAL_ERROR "${manual} lacks the ${name} example")
  endif()
  file(CONFIGURE OUTPUT ${name}.c CONTENT "@CMAKE_MATCH_1@" @ONLY)
  string(REGEX MATCH "```text\n([^`]*)```\n(.*)" found "${CMAKE_MATCH_2}")
  set(output "${CMAKE_MATCH_1}")
  set(rest "${CMAKE_MATCH_2}")

  add_executable(manual_${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  target_link_libraries(manual_${name} PRIVATE hcmap)
  target_compile_options(manual_${name} PRIVATE ${HCMAP_WARNINGS})
  add_test(NAME core.manual.${name}
    COMMAND manual_${name} ${PROJECT_SOURCE_DIR}/Data/reference/sphere-thb.xml)
  set_tests_properties(core.manual.${name} PROPERTIES LABELS core PASS_REGULAR_EXPRESSION "^${output}$")
endforeach()
