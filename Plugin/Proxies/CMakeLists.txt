vtk_module_add_module(hcmap::Proxies
  CLASSES vtkSMSplineLevelSetProxy vtkSMSplineWireframeProxy vtkSplineSeriesReader)
vtk_module_compile_options(hcmap::Proxies PRIVATE ${HCMAP_VTK_WARNINGS})
