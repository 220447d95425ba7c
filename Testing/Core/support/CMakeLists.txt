hcmap_core_test(test_table)
