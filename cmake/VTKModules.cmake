# Builds Readers/ and Filters/ as VTK modules and, with ParaView's SDK, the plugin that refers to
# them. The plugin and C++ programs thus share one copy.

# Without a list of components, ParaView would ask for Qt's development files.
if(HCMAP_PARAVIEW STREQUAL "AUTO")
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    find_package(ParaView QUIET COMPONENTS RemotingCore)
  endif()
  if(NOT ParaView_FOUND)
    message(STATUS "ParaView's SDK was not found, so the plugin is left out")
  endif()
elseif(HCMAP_PARAVIEW)
  enable_language(CXX)
  find_package(ParaView REQUIRED COMPONENTS RemotingCore)
endif()

# A ParaView with external libraries finds only those of the components that are named.
if(ParaView_FOUND AND ParaView_VERSION VERSION_GREATER_EQUAL 5.12)
  find_package(ParaView REQUIRED COMPONENTS RemotingServerManager VTKExtensionsIOCore)
endif()

if(NOT ParaView_FOUND AND NOT HCMAP_VTK)
  return()
endif()

enable_language(CXX)
find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel CommonExecutionModel CommonMisc
  ParallelCore)

set(BUILD_SHARED_LIBS ON)
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 14)
endif()
if(APPLE)
  set(origin @loader_path)
else()
  set(origin $ORIGIN)
endif()
set(CMAKE_INSTALL_RPATH ${origin})
# VTK's macros leave stray semicolons.
set(HCMAP_VTK_WARNINGS ${HCMAP_WARNINGS} $<$<NOT:$<BOOL:${MSVC}>>:-Wno-pedantic>)

vtk_module_scan(
  MODULE_FILES ${PROJECT_SOURCE_DIR}/Readers/vtk.module ${PROJECT_SOURCE_DIR}/Filters/vtk.module
  REQUEST_MODULES hcmap::Readers hcmap::Filters
  PROVIDES_MODULES hcmap_vtk_modules)
vtk_module_build(
  MODULES ${hcmap_vtk_modules}
  PACKAGE hcmap-vtk
  INSTALL_EXPORT hcmap-vtk
  CMAKE_DESTINATION ${HCMAP_CMAKE_DIR}
  HEADERS_DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hcmap/vtk
  HIERARCHY_DESTINATION ${CMAKE_INSTALL_LIBDIR}/hcmap/hierarchy
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR})

if(NOT ParaView_FOUND)
  return()
endif()

set(HCMAP_PLUGIN_DIR ${CMAKE_INSTALL_LIBDIR}/${PARAVIEW_PLUGIN_SUBDIR}/HierarchicalSplines)
set(CMAKE_INSTALL_RPATH ${origin} ${origin}/../../..)
paraview_plugin_scan(
  PLUGIN_FILES ${PROJECT_SOURCE_DIR}/Plugin/paraview.plugin
  PROVIDES_PLUGINS hcmap_plugins
  ENABLE_BY_DEFAULT ON)
paraview_plugin_build(
  PLUGINS ${hcmap_plugins}
  LIBRARY_SUBDIRECTORY ${PARAVIEW_PLUGIN_SUBDIR}
  INSTALL_HEADERS OFF)

# For the scripts.
file(GENERATE OUTPUT plugin-path.txt CONTENT $<TARGET_FILE:HierarchicalSplines>)
