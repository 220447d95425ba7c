# A sanitized library does not load into an ordinary interpreter.
if(HCMAP_SANITIZE)
  return()
endif()
# The system's Python comes first, as it is the one that has ParaView's VTK.
find_program(HCMAP_PYTHON python3 HINTS /usr/bin REQUIRED)

# The oracle is among Core's tests. Two threads show that a fork survives them, on any machine.
set(oracle ${PROJECT_SOURCE_DIR}/Testing/Core/topology)
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/Python:${oracle}:${CMAKE_CURRENT_SOURCE_DIR}
  HCMAP_EXTRA_DATA=${HCMAP_EXTRA_DATA}
  CC=${CMAKE_C_COMPILER} OMP_NUM_THREADS=2 OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1
  NUMBA_DISABLE_JIT=1)

# Runs a folder's tests on the build tree's package, in a venv with pytest and the packages named.
function(hcmap_python_suite name folder)
  set(venv ${CMAKE_CURRENT_BINARY_DIR}/venv-${name})
  add_test(NAME python.${name}.venv
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make_venv.sh ${HCMAP_PYTHON} ${venv} ${ARGN} pytest)
  set_tests_properties(python.${name}.venv PROPERTIES LABELS python FIXTURES_SETUP python.${name})

  add_test(NAME python.${name}
    COMMAND ${venv}/bin/python -m pytest -p no:cacheprovider -q -ra --tb=short
      -W error::pytest.PytestUnraisableExceptionWarning ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(python.${name} PROPERTIES LABELS python FIXTURES_REQUIRED python.${name}
    ENVIRONMENT "${environment}")
endfunction()

# The newest releases, and then Debian's NumPy with ParaView's own VTK.
hcmap_python_suite(pypi . numpy vtk pyvista)
hcmap_python_suite(system . --system-site-packages numpy)
hcmap_python_suite(producers ../Producers matplotlib nutils pantr pygismo scipy splinepy splipy)
