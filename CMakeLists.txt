cmake_minimum_required(VERSION 3.21)
project(hcmap VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Hierarchical splines, their combinatorial maps and their level sets")

set(HCMAP_PARAVIEW AUTO CACHE STRING "Build the ParaView plugin: ON, OFF, or AUTO if its SDK is found")
set_property(CACHE HCMAP_PARAVIEW PROPERTY STRINGS AUTO ON OFF)
option(HCMAP_VTK "Build the VTK modules even without the plugin" OFF)
set(HCMAP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")
option(HCMAP_TESTING "Build the tests" OFF)
option(HCMAP_BENCHMARKS "Build the benchmarks" OFF)
option(HCMAP_FUZZ "With the tests and clang, build the libFuzzer target" OFF)
option(HCMAP_OPENMP "Use threads if the compiler has OpenMP" ON)
option(HCMAP_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})

if(MSVC)
  set(HCMAP_WARNINGS /W3 $<$<BOOL:${HCMAP_WERROR}>:/WX>)
else()
  set(HCMAP_WARNINGS -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${HCMAP_WERROR}>:-Werror>)
endif()

if(HCMAP_SANITIZE)
  add_compile_options(-fsanitize=${HCMAP_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${HCMAP_SANITIZE})
endif()

set(HCMAP_CMAKE_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/hcmap)

add_subdirectory(Core)
add_subdirectory(Python)
include(cmake/VTKModules.cmake)
include(cmake/Install.cmake)

if(HCMAP_TESTING)
  enable_testing()
  add_subdirectory(Testing)
endif()
if(HCMAP_BENCHMARKS)
  add_subdirectory(Testing/Benchmarks)
endif()
