find_package(cmocka REQUIRED)
string(COMPARE NOTEQUAL "${HCMAP_SANITIZE}" "" sanitized)

# Compiles something as a part of the tests.
function(hcmap_core_test_part target)
  target_link_libraries(${target} PRIVATE hcmap_private cmocka)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  target_compile_options(${target} PRIVATE ${HCMAP_WARNINGS})
  target_compile_definitions(${target} PRIVATE
    DATA_DIR="${PROJECT_SOURCE_DIR}/Data" EXTRA_DATA_DIR="${HCMAP_EXTRA_DATA}"
    SANITIZED=${sanitized})
endfunction()

function(hcmap_core_test_tools name)
  add_library(${name} OBJECT ${ARGN})
  hcmap_core_test_part(${name})
endfunction()

# A cmocka program, <name>.c with any further sources. It may call Core's private functions, finds
# the samples under DATA_DIR, and exits with 77 to be counted as skipped.
function(hcmap_core_test name)
  get_filename_component(layer ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  add_executable(${name} ${name}.c ${ARGN})
  hcmap_core_test_part(${name})
  add_test(NAME core.${layer}.${name} COMMAND ${name})
  set_tests_properties(core.${layer}.${name} PROPERTIES LABELS core SKIP_RETURN_CODE 77)
endfunction()

foreach(layer support topology spline formula model gismo mesh levelset seams manual)
  add_subdirectory(${layer})
endforeach()
