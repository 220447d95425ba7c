target_sources(hcmap_objects PRIVATE
  gluing.c
  grid.c
  map.c
  set.c
)
