target_sources(hcmap_objects PRIVATE
  adapt.c
  cursor.c
  gluing.c
  grid.c
  leaves.c
  listing.c
  map.c
  numbering.c
  orbit.c
  outline.c
  ownership.c
  phi.c
  place.c
  set.c
  tree.c
  validate.c
)
