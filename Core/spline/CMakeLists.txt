target_sources(hcmap_objects PRIVATE
  blocks.c
  boxes.c
  breaks.c
  insertion.c
  kernels.c
  knots.c
  levels.c
  locator.c
  nets.c
  region.c
  sampler.c
  sketch.c
  source.c
  spline.c)

# Only the kernels may fuse products with sums: a knot must come out the same wherever it is made.
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(hcmap_objects PRIVATE -ffp-contract=off)
  set_source_files_properties(kernels.c TARGET_DIRECTORY hcmap_objects
    PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
endif()

add_subdirectory(model)
