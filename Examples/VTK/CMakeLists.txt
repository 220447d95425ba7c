cmake_minimum_required(VERSION 3.21)
project(LevelSet LANGUAGES C CXX)

find_package(hcmap REQUIRED COMPONENTS VTK)
find_package(VTK REQUIRED COMPONENTS FiltersCore)

add_executable(LevelSet LevelSet.cxx)
target_link_libraries(LevelSet PRIVATE hcmap::Readers hcmap::Filters VTK::FiltersCore)
