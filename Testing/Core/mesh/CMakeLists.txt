add_library(mesh_test_tools OBJECT bezier_check.c models.c view.c)
target_link_libraries(mesh_test_tools PRIVATE hcmap_private)
target_include_directories(mesh_test_tools PRIVATE ..)
target_compile_options(mesh_test_tools PRIVATE ${HCMAP_WARNINGS})

foreach(name test_linear_meshes test_bezier_meshes test_wireframes test_mesh_pieces
    test_mesh_failures test_public_meshes)
  hcmap_core_test(${name} $<TARGET_OBJECTS:mesh_test_tools>)
endforeach()
target_link_options(test_mesh_failures PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
