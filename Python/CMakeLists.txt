# The package's own build of Core. Its name and -Bsymbolic keep it apart from a libhcmap of another
# version in the same process, such as the C++ plugin's.
add_library(hcmap_python MODULE)
target_link_libraries(hcmap_python PRIVATE hcmap_objects)
set_target_properties(hcmap_python PROPERTIES PREFIX lib)
if(UNIX AND NOT APPLE)
  target_link_options(hcmap_python PRIVATE LINKER:-Bsymbolic)
endif()

set(proxies ${PROJECT_SOURCE_DIR}/Readers/Readers.xml ${PROJECT_SOURCE_DIR}/Filters/Filters.xml)

if(SKBUILD)
  install(TARGETS hcmap_python DESTINATION hcmap COMPONENT python)
  install(FILES ${proxies} DESTINATION hcmap/paraview COMPONENT python)
  return()
endif()

# The package, ready to import with this build folder on PYTHONPATH.
set(package ${CMAKE_CURRENT_BINARY_DIR}/hcmap)
set_target_properties(hcmap_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/paraview ${package}/vtk)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/hcmap hcmap/*.py)
foreach(source ${sources})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/hcmap/${source} ${package}/${source} COPY_ON_ERROR SYMBOLIC)
endforeach()
foreach(path ${proxies})
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${path} ${package}/paraview/${name} COPY_ON_ERROR SYMBOLIC)
endforeach()
