target_sources(hcmap_objects PRIVATE
)
