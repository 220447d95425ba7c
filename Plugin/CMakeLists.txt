# The generated help pages would need Qt's tools. The panels show the same text as tooltips.
paraview_add_plugin(HierarchicalSplines
  VERSION ${PROJECT_VERSION}
  XML_DOCUMENTATION OFF
  REQUIRED_ON_SERVER
  REQUIRED_ON_CLIENT
  MODULES hcmap::Readers hcmap::Filters hcmap::Proxies
  MODULE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/Proxies/vtk.module)
