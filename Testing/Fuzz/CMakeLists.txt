# Samples that are small enough to mutate, and the inputs that once broke something.
set(data ${PROJECT_SOURCE_DIR}/Data)
file(GLOB seeds CONFIGURE_DEPENDS
  ${data}/untidy/*.xml* ${data}/bad/*.xml* ${data}/libraries/*.xml* ${data}/small/*.xml
  ${data}/cases/*.xml ${data}/cases/timed/*.xml kept/*)
foreach(name manual-levels2d manual-levels3d nonmatching2d unaligned2d)
  list(APPEND seeds ${data}/reference/${name}.xml)
endforeach()

add_executable(replay replay.c pipeline.c)
target_link_libraries(replay PRIVATE hcmap_private)
target_compile_options(replay PRIVATE ${HCMAP_WARNINGS})
add_test(NAME core.fuzz.replay COMMAND replay ${seeds})
set_tests_properties(core.fuzz.replay PROPERTIES LABELS core)

if(HCMAP_FUZZ)
  target_compile_options(hcmap_objects PRIVATE -fsanitize=fuzzer-no-link)
  target_link_options(hcmap_objects PUBLIC -fsanitize=fuzzer-no-link)

  add_executable(fuzz_pipeline pipeline.c)
  target_link_libraries(fuzz_pipeline PRIVATE hcmap_private)
  target_compile_options(fuzz_pipeline PRIVATE ${HCMAP_WARNINGS})
  target_link_options(fuzz_pipeline PRIVATE -fsanitize=fuzzer)

  set(HCMAP_FUZZ_SECONDS 1200 CACHE STRING "How long the fuzz target runs")
  file(COPY ${seeds} DESTINATION corpus)
  file(COPY ${data}/cases/timed/ DESTINATION .) # For inputs to include.
  add_custom_target(fuzz USES_TERMINAL
    COMMAND fuzz_pipeline corpus -dict=${CMAKE_CURRENT_SOURCE_DIR}/gismo.dict
            -max_total_time=${HCMAP_FUZZ_SECONDS} -max_len=16384 -timeout=60 -rss_limit_mb=4096)
endif()
