foreach(name test_seams test_jumps)
  hcmap_core_test(${name} bricks.c
    $<TARGET_OBJECTS:level_set_test_tools> $<TARGET_OBJECTS:mesh_test_tools>)
endforeach()

# Under a sanitizer it is the longest test, so it starts first.
set_tests_properties(core.seams.test_jumps PROPERTIES COST 100)
