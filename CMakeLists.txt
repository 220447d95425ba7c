cmake_minimum_required(VERSION 3.21)
project(hcmap VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Hierarchical splines, their combinatorial maps and their level sets")

option(HCMAP_TESTING "Build the tests" OFF)
option(HCMAP_OPENMP "Use threads if the compiler has OpenMP" ON)
option(HCMAP_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})

set(HCMAP_WARNINGS -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${HCMAP_WERROR}>:-Werror>)

add_subdirectory(Core)

if(HCMAP_TESTING)
  enable_testing()
  add_subdirectory(Testing)
endif()
