# Before 1.1.6, cmocka's own package has no target.
find_library(HCMAP_CMOCKA_LIBRARY cmocka REQUIRED)
find_path(HCMAP_CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
add_library(cmocka INTERFACE IMPORTED GLOBAL)
target_link_libraries(cmocka INTERFACE ${HCMAP_CMOCKA_LIBRARY})
target_include_directories(cmocka INTERFACE ${HCMAP_CMOCKA_INCLUDE_DIR})

string(COMPARE NOTEQUAL "${HCMAP_SANITIZE}" "" sanitized)

# Compiles something as a part of the tests.
function(hcmap_core_test_part target)
  target_link_libraries(${target} PRIVATE hcmap_private cmocka)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  target_compile_options(${target} PRIVATE ${HCMAP_WARNINGS})
  target_compile_definitions(${target} PRIVATE
    DATA_DIR="${PROJECT_SOURCE_DIR}/Data" EXTRA_DATA_DIR="${HCMAP_EXTRA_DATA}"
    SANITIZED=${sanitized}
    CAPS_MEMORY=$<NOT:$<OR:${sanitized},$<BOOL:${WIN32}>,$<BOOL:${CMAKE_CROSSCOMPILING}>>>)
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

# Lets a test make Core's allocations fail. A cross build links CRoaring statically, so that its
# allocations would fail too, which it does not survive.
function(hcmap_wrap_allocations name)
  get_filename_component(layer ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  target_link_options(${name} PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
  set_tests_properties(core.${layer}.${name} PROPERTIES DISABLED ${CMAKE_CROSSCOMPILING})
endfunction()

foreach(layer support topology spline formula model gismo mesh levelset seams manual)
  add_subdirectory(${layer})
endforeach()
