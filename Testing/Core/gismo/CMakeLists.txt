hcmap_core_test(test_bad_files)
hcmap_core_test(test_large_files)
hcmap_core_test(test_numbers)
hcmap_core_test(test_untidy_files)

# The untidy files again, in a locale with a decimal comma that is compiled into the build tree.
set(locale_dir ${CMAKE_CURRENT_BINARY_DIR}/locale)
file(MAKE_DIRECTORY ${locale_dir})
find_program(LOCALEDEF localedef)
find_file(GERMAN_LOCALE de_DE PATHS /usr/share/i18n/locales)
add_test(NAME core.gismo.make_locale
  COMMAND ${LOCALEDEF} -i ${GERMAN_LOCALE} -f ISO-8859-1 ${locale_dir}/de_DE)
add_test(NAME core.gismo.decimal_comma COMMAND test_untidy_files de_DE WORKING_DIRECTORY ${locale_dir})
set_tests_properties(core.gismo.make_locale PROPERTIES LABELS core FIXTURES_SETUP locale)
set_tests_properties(core.gismo.decimal_comma PROPERTIES
  LABELS core FIXTURES_REQUIRED locale ENVIRONMENT LOCPATH=${locale_dir})
if(NOT LOCALEDEF OR NOT GERMAN_LOCALE OR CMAKE_CROSSCOMPILING OR WIN32)
  set_tests_properties(core.gismo.make_locale core.gismo.decimal_comma PROPERTIES DISABLED ON)
endif()

add_executable(describe describe.c)
target_link_libraries(describe PRIVATE hcmap_private)
target_compile_options(describe PRIVATE ${HCMAP_WARNINGS})

find_package(Python3 REQUIRED COMPONENTS Interpreter)
function(compare_with_answers name folder)
  add_test(NAME core.gismo.${name}
    COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/compare.py ${folder}
      ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:describe>)
  set_tests_properties(core.gismo.${name} PROPERTIES LABELS core SKIP_RETURN_CODE 77)
endfunction()

compare_with_answers(reference_files ${PROJECT_SOURCE_DIR}/Data/reference)
compare_with_answers(library_files ${PROJECT_SOURCE_DIR}/Data/libraries)
if(HCMAP_EXTRA_DATA)
  compare_with_answers(public_files ${HCMAP_EXTRA_DATA}/public)
else()
  compare_with_answers(public_files ${CMAKE_CURRENT_BINARY_DIR}/no-extra-data)
endif()

# One thread, so that the allocations come in the same order each time.
hcmap_core_test(test_failed_allocation)
hcmap_wrap_allocations(test_failed_allocation)
set_tests_properties(core.gismo.test_failed_allocation PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)
