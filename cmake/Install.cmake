# Installs the C library with its CMake and pkg-config files, and describes the Debian package.
include(CMakePackageConfigHelpers)

install(TARGETS hcmap EXPORT hcmap)
install(DIRECTORY Core/include/hcmap TYPE INCLUDE)
install(EXPORT hcmap NAMESPACE hcmap:: FILE hcmap-targets.cmake DESTINATION ${HCMAP_CMAKE_DIR})
# VTK exports its modules from the build tree too, and so needs what they link to.
export(EXPORT hcmap NAMESPACE hcmap:: FILE ${HCMAP_CMAKE_DIR}/hcmap-targets.cmake)

configure_package_config_file(cmake/hcmap-config.cmake.in package/hcmap-config.cmake
  INSTALL_DESTINATION ${HCMAP_CMAKE_DIR} NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(package/hcmap-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/package/hcmap-config.cmake
  ${PROJECT_BINARY_DIR}/package/hcmap-config-version.cmake
  DESTINATION ${HCMAP_CMAKE_DIR})

# Relative to the .pc file, so that `cmake --install --prefix` may choose any place.
file(RELATIVE_PATH pc_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/hcmap.pc.in package/hcmap.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/hcmap.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET HierarchicalSplines)
  cmake_path(SET paraview_bin_dir NORMALIZE ${ParaView_PREFIX_PATH}/bin)
  configure_file(cmake/RegisterPlugin.cmake.in package/RegisterPlugin.cmake @ONLY)
  install(SCRIPT ${PROJECT_BINARY_DIR}/package/RegisterPlugin.cmake)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS paraview)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hcmap project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Reads hierarchical splines from G+Smo's XML files and extracts their level sets.")
include(CPack)
