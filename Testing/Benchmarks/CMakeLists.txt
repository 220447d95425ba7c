find_package(OpenMP COMPONENTS C)

# A program, <name>.c with any further sources, that uses the shared library as a user would.
function(hcmap_benchmark name)
  add_executable(${name} ${name}.c ${ARGN})
  target_link_libraries(${name} PRIVATE hcmap m $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_C>)
  target_compile_options(${name} PRIVATE ${HCMAP_WARNINGS})
endfunction()

hcmap_benchmark(bench_map)
hcmap_benchmark(bench_paper_scaling)

# Its marching cubes calls Core's private evaluator.
add_executable(bench_paper_level_set bench_paper_level_set.c marching_cubes.c)
target_link_libraries(bench_paper_level_set PRIVATE hcmap_private)
target_compile_options(bench_paper_level_set PRIVATE ${HCMAP_WARNINGS})

# p4est is under the GPL, and is linked into this benchmark alone.
find_library(P4EST_LIBRARY p4est)
find_library(P4EST_SC_LIBRARY sc)
find_path(P4EST_INCLUDE_DIR p8est_lnodes.h)
find_package(MPI QUIET COMPONENTS C)
if(P4EST_LIBRARY AND P4EST_SC_LIBRARY AND P4EST_INCLUDE_DIR AND MPI_C_FOUND)
  target_sources(bench_map PRIVATE peer_p4est.c)
  target_compile_definitions(bench_map PRIVATE HAVE_P4EST)
  target_include_directories(bench_map SYSTEM PRIVATE ${P4EST_INCLUDE_DIR})
  target_link_libraries(bench_map PRIVATE ${P4EST_LIBRARY} ${P4EST_SC_LIBRARY} MPI::MPI_C)
else()
  message(STATUS "p4est or MPI is missing: bench_map will run without its peer")
endif()
