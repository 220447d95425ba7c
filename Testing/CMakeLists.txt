set(HCMAP_EXTRA_DATA "" CACHE PATH
  "A folder with reference/ and public/ sample files, which turns on the tests that read them")

add_subdirectory(Core)
add_subdirectory(Python)
add_subdirectory(Fuzz)
add_subdirectory(ParaView)
add_subdirectory(Install)
