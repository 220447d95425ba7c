include(${PROJECT_SOURCE_DIR}/cmake/Libraries.cmake)

# One set of objects makes both the public shared library and, for tests of the layers within, a
# static one whose private functions can be called.
add_library(hcmap_objects OBJECT)
set_target_properties(hcmap_objects PROPERTIES
  C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
  C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
target_include_directories(hcmap_objects PUBLIC include .)
target_compile_definitions(hcmap_objects PRIVATE HCMAP_BUILDING HC_VERSION="${PROJECT_VERSION}")
target_compile_options(hcmap_objects PRIVATE ${HCMAP_WARNINGS})
target_link_libraries(hcmap_objects PUBLIC LibXml2::LibXml2 ZLIB::ZLIB roaring::roaring)
if(UNIX)
  target_link_libraries(hcmap_objects PUBLIC m Iconv::Iconv Threads::Threads)
elseif(MINGW)
  # Microsoft's older printf lacks formats of C99.
  target_compile_definitions(hcmap_objects PUBLIC __USE_MINGW_ANSI_STDIO=1)
  # gcc takes the stack to be aligned for AVX, which on Windows it is not.
  target_compile_options(hcmap_objects PRIVATE $<$<C_COMPILER_ID:GNU>:-Wa,-muse-unaligned-vector-move>)
endif()

if(HCMAP_OPENMP)
  find_package(OpenMP COMPONENTS C)
  if(OpenMP_C_FOUND)
    target_link_libraries(hcmap_objects PUBLIC OpenMP::OpenMP_C)
    set(HCMAP_HAS_THREADS ON PARENT_SCOPE)
  else()
    message(WARNING "The compiler has no OpenMP, so hcmap will use one thread. "
      "On macOS, install libomp and set OpenMP_ROOT; or silence this with -DHCMAP_OPENMP=OFF.")
  endif()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
target_sources(hcmap_objects PRIVATE ${sources})

# Only the kernels may fuse products with sums: a knot must come out the same wherever it is made.
if(MSVC)
  target_compile_options(hcmap_objects PUBLIC /utf-8 $<$<C_COMPILER_ID:MSVC>:/experimental:c11atomics>)
else()
  target_compile_options(hcmap_objects PRIVATE -ffp-contract=off -fno-math-errno)
  set_source_files_properties(spline/kernels.c PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
endif()

add_library(hcmap SHARED)
add_library(hcmap::hcmap ALIAS hcmap)
set_target_properties(hcmap PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(hcmap PRIVATE hcmap_objects)
target_include_directories(hcmap PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

add_library(hcmap_private STATIC EXCLUDE_FROM_ALL)
target_link_libraries(hcmap_private PUBLIC hcmap_objects)
