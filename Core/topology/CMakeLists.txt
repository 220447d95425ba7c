target_sources(hcmap_objects PRIVATE
  gluing.c
  grid.c
  map.c
  outline.c
  place.c
  set.c
  tree.c
)
