foreach(name test_roles test_mesh_choice test_interfaces test_bounds)
  hcmap_core_test(${name} small_files.c)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}.files)
  target_compile_definitions(${name} PRIVATE WORK_DIR="${CMAKE_CURRENT_BINARY_DIR}/${name}.files")
endforeach()

hcmap_core_test(test_known_models)
add_test(NAME core.model.test_known_models.public COMMAND test_known_models public)
set_tests_properties(core.model.test_known_models.public PROPERTIES LABELS core SKIP_RETURN_CODE 77)
