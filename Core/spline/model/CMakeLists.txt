target_sources(hcmap_objects PRIVATE
  build.c
  contacts.c
  evaluate.c
  extent.c
  glue.c
  jumps.c
  ladder.c
  match.c
  names.c
  plan.c
  query.c
  ranges.c
  roles.c
  shape.c
  sides.c
  splits.c
  text.c)
