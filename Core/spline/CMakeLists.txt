target_sources(hcmap_objects PRIVATE
  source.c
)
add_subdirectory(model)
