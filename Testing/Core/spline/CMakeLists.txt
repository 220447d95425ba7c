hcmap_core_test(known_splines objects.c)
hcmap_core_test(odd_splines objects.c)
hcmap_core_test(random_splines objects.c twin.c)
