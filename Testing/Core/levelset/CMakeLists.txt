hcmap_core_test_tools(level_set_test_tools guarantees.c inspection.c model_builder.c)

foreach(name test_closure test_exact test_extraction test_formulas test_paper)
  hcmap_core_test(${name} $<TARGET_OBJECTS:level_set_test_tools>)
endforeach()
