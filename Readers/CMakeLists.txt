vtk_module_add_module(hcmap::Readers
  CLASSES vtkHierarchicalSplineReader
  NOWRAP_CLASSES vtkSplineBridge vtkSplineModel vtkSplineProvenance)
vtk_module_link(hcmap::Readers PUBLIC hcmap::hcmap)
vtk_module_compile_options(hcmap::Readers PRIVATE ${HCMAP_VTK_WARNINGS})

if(COMMAND paraview_add_server_manager_xmls)
  paraview_add_server_manager_xmls(XMLS Readers.xml)
endif()
