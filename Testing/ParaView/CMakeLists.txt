# One suite for both plugins, so that they cannot drift apart.
if(NOT TARGET HierarchicalSplines OR HCMAP_SANITIZE)
  return()
endif()
find_program(HCMAP_PVPYTHON pvpython HINTS ${ParaView_PREFIX_PATH}/bin REQUIRED)

# pvpython takes no virtual environment, but has a user's site-packages. This one holds pytest, and
# the repair that lets ParaView 5.11 load Python plugins.
set(user ${CMAKE_CURRENT_BINARY_DIR}/user)
set(python_plugin_dir ${CMAKE_CURRENT_BINARY_DIR}/python-plugin)
add_test(NAME paraview.set_up
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/set_up.sh ${HCMAP_PYTHON} ${HCMAP_PVPYTHON} ${python_plugin_dir})
set_tests_properties(paraview.set_up PROPERTIES LABELS paraview FIXTURES_SETUP paraview
  ENVIRONMENT "PYTHONUSERBASE=${user};PYTHONPATH=${PROJECT_BINARY_DIR}/Python")

set(cxx_plugin $<TARGET_FILE:HierarchicalSplines>)
set(python_plugin ${python_plugin_dir}/HierarchicalSplines.py)

# Runs test_<part>.py for each of the parts in one pvpython, once for each plugin.
function(hcmap_paraview_test name)
  list(TRANSFORM ARGN REPLACE ".+" "test_\\0.py" OUTPUT_VARIABLE files)
  foreach(kind cxx python)
    add_test(NAME paraview.${kind}.${name}
      COMMAND ${HCMAP_PVPYTHON} --no-mpi --disable-registry -- run.py
        --plugin=${${kind}_plugin} --extra-data=${HCMAP_EXTRA_DATA} ${files}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(paraview.${kind}.${name} PROPERTIES
      LABELS paraview FIXTURES_REQUIRED paraview SKIP_RETURN_CODE 77
      ENVIRONMENT "PYTHONUSERBASE=${user};OMP_WAIT_POLICY=passive;OPENBLAS_NUM_THREADS=1")
  endforeach()
endfunction()

hcmap_paraview_test(pipeline reader filters series solver_files)
hcmap_paraview_test(meshes meshes formulas measures)
hcmap_paraview_test(level_sets linear exact seams)
hcmap_paraview_test(public public)
hcmap_paraview_test(parallel parallel)
hcmap_paraview_test(programs gui scripts)
