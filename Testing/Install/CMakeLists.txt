# The compiled examples, against the build tree. check.sh builds them against installed copies.
function(hcmap_example_test target source)
  add_executable(${target} ${PROJECT_SOURCE_DIR}/Examples/${source})
  target_link_libraries(${target} PRIVATE ${ARGN})
  add_test(NAME example.${target}
    COMMAND ${target} ${PROJECT_SOURCE_DIR}/Data/reference/sphere-thb.xml f 0)
  # The sphere holds 1.499, and its facets lie up to the default tolerance inside it.
  set_tests_properties(example.${target} PROPERTIES
    LABELS example PASS_REGULAR_EXPRESSION "triangles enclose a volume of 1\\.4[89]")
endfunction()

hcmap_example_test(c_level_set C/level_set.c hcmap::hcmap)
target_compile_options(c_level_set PRIVATE ${HCMAP_WARNINGS})

if(TARGET hcmap::Filters)
  find_package(VTK REQUIRED COMPONENTS FiltersCore)
  hcmap_example_test(vtk_level_set VTK/LevelSet.cxx hcmap::Readers hcmap::Filters VTK::FiltersCore)
  target_compile_options(vtk_level_set PRIVATE ${HCMAP_VTK_WARNINGS})

  add_executable(test_pipeline test_pipeline.cxx)
  target_link_libraries(test_pipeline PRIVATE hcmap::hcmap hcmap::Readers hcmap::Filters)
  target_compile_options(test_pipeline PRIVATE ${HCMAP_VTK_WARNINGS})
  add_test(NAME vtk.pipeline COMMAND test_pipeline ${PROJECT_SOURCE_DIR}/Data/reference/sphere-thb.xml)
  set_tests_properties(vtk.pipeline PROPERTIES LABELS example ENVIRONMENT VTK_SMP_MAX_THREADS=1)
endif()
