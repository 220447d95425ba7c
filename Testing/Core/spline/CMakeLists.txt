hcmap_core_test(random_splines objects.c twin.c)
