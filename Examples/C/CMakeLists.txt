cmake_minimum_required(VERSION 3.21)
project(level_set LANGUAGES C)

find_package(hcmap REQUIRED)

add_executable(level_set level_set.c)
target_link_libraries(level_set PRIVATE hcmap::hcmap)
