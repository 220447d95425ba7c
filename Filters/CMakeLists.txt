vtk_module_add_module(hcmap::Filters
  CLASSES vtkSplineModelFilter vtkSplineLevelSet vtkSplineSlice vtkSplineWireframe
    vtkSplineFormulaFilter vtkSplineCalculator vtkSplineWarp
    vtkSplineProbe vtkSplinePlotOverLine vtkSplineExtrema vtkSplineIntegrate)
vtk_module_compile_options(hcmap::Filters PRIVATE ${HCMAP_VTK_WARNINGS})

if(COMMAND paraview_add_server_manager_xmls)
  paraview_add_server_manager_xmls(XMLS Filters.xml)
endif()
