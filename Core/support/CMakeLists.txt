target_sources(hcmap_objects PRIVATE
  dataset.c
  error.c
  memory.c
  options.c
  table.c
  version.c
  work.c)
