hcmap_core_test_tools(mesh_test_tools bezier_check.c models.c pieces.c view.c)

foreach(name test_linear_meshes test_bezier_meshes test_wireframes test_mesh_pieces
    test_mesh_failures test_public_meshes)
  hcmap_core_test(${name} $<TARGET_OBJECTS:mesh_test_tools>)
endforeach()
hcmap_wrap_allocations(test_mesh_failures)
