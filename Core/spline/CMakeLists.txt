target_sources(hcmap_objects PRIVATE
)
add_subdirectory(model)
