hcmap_core_test(test_table)

hcmap_core_test(test_system)

# Two threads on any machine, and then more ranks than any machine has cores.
if(HCMAP_HAS_THREADS)
  hcmap_core_test(test_threads)
  set_tests_properties(core.support.test_threads PROPERTIES ENVIRONMENT OMP_NUM_THREADS=2)
  add_test(NAME core.support.many_ranks COMMAND test_threads 1)
  set_tests_properties(core.support.many_ranks PROPERTIES LABELS core
    ENVIRONMENT OMPI_COMM_WORLD_LOCAL_SIZE=100000)
endif()
