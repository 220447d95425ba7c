foreach(name test_closure test_exact test_extraction)
  hcmap_core_test(${name} inspection.c model_builder.c)
endforeach()
