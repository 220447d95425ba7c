foreach(name test_closure test_exact test_extraction test_formulas test_paper)
  hcmap_core_test(${name} inspection.c model_builder.c)
endforeach()
