#!/bin/bash
# Runs tests on other systems, and against other versions of what hcmap stands on. All but arm
# need micromamba, for conda-forge.
#   elsewhere.sh libraries [LIBXML2_VERSION]   Core's tests, with the newest libxml2 and CRoaring
#   elsewhere.sh vtk                           The C++ modules, with the newest VTK
#   elsewhere.sh paraview6 [CTEST_ARGUMENT...] Both plugins in ParaView 6
#   elsewhere.sh windows [CTEST_ARGUMENT...]   Makes the wheel; tests it and Core under Wine
#   elsewhere.sh arm [CTEST_ARGUMENT...]       Core's tests for aarch64, under qemu-user
#   elsewhere.sh conda                         Builds and tests the conda package
# HCMAP_EXTRA_DATA is as for test.sh.
set -euo pipefail
source "$(dirname "$0")/common.sh"
source "$(dirname "$0")/cross.sh"

test_arguments=(-DHCMAP_TESTING=ON -DHCMAP_WERROR="${HCMAP_WERROR:-OFF}"
  -DHCMAP_EXTRA_DATA="$(extra_data)")

# make_environment FOLDER PACKAGE...
make_environment() {
  if ! command -v micromamba >/dev/null; then
    echo "$0 needs micromamba: https://mamba.readthedocs.io" >&2
    exit 1
  fi
  micromamba create --quiet --yes --prefix "$1" --override-channels --channel conda-forge "${@:2}"
}

# configure_in_prefix FOLDER CMAKE_ARGUMENT...: FOLDER/build, with the libraries of FOLDER/prefix.
configure_in_prefix() {
  # FindIconv would take the C library's iconv, though this prefix's header comes first.
  # The prefix's C++ library is newer than the compiler's, and its VTK needs that.
  configure "$1/build" -DCMAKE_PREFIX_PATH="$1/prefix" -DIconv_IS_BUILT_IN=OFF \
    -DCMAKE_BUILD_RPATH="$1/prefix/lib" -DCMAKE_EXE_LINKER_FLAGS="-L$1/prefix/lib" \
    "${test_arguments[@]}" "${@:2}"
}

libraries() {
  local version=${1:-}
  local folder=$build/elsewhere/libraries$version
  local libxml2=(libxml2-devel ${version:+"libxml2=$version"})
  # Before 2.14 the headers are in the one package.
  [[ -z $version || $(printf '%s\n' 2.14 "$version" | sort -V | head -1) == 2.14 ]] ||
    libxml2=("libxml2=$version")
  install_packages "${core_packages[@]}" libcmocka-dev locales
  make_environment "$folder/prefix" "${libxml2[@]}" croaring zlib libiconv

  configure_in_prefix "$folder" -DHCMAP_PARAVIEW=OFF
  compile "$folder/build"
  # Fails if CMake has fallen back on the system's libraries.
  [[ $(ldd "$folder/build/lib/libhcmap.so" | grep -E 'libxml2|libroaring' | tee /dev/stderr |
    grep -c "$folder/prefix") == 2 ]]
  run_tests "$folder/build" -L core
}

vtk() {
  local folder=$build/elsewhere/vtk
  install_packages "${core_packages[@]}" libcmocka-dev
  make_environment "$folder/prefix" vtk libxml2-devel croaring zlib libiconv
  configure_in_prefix "$folder" -DHCMAP_PARAVIEW=OFF -DHCMAP_VTK=ON
  compile "$folder/build" vtk_level_set test_pipeline
  run_tests "$folder/build" -R 'vtk'
}

# add_without_dependencies PREFIX NAME=VERSION...: their builds for Python 3.13.
add_without_dependencies() {
  local package
  echo @EXPLICIT >"$1/explicit.txt"
  for package in "${@:2}"; do
    micromamba search --json --override-channels --channel conda-forge "$package" | "$python" -c '
import json, sys
builds = json.load(sys.stdin)["result"]["pkgs"]
print(max(builds, key=lambda build: "_cp313" in str(build["depends"]))["url"])'
  done >>"$1/explicit.txt"
  micromamba install --quiet --yes --prefix "$1" --file "$1/explicit.txt"
}

paraview6() {
  local folder=$build/elsewhere/paraview6
  # ParaView 6.0 calls a function that NumPy 2.4 has dropped.
  local tools=('numpy<2.4' libxml2-devel croaring zlib libiconv eigen expat tbb-devel libboost-devel
    liblzma-devel libgl-devel libopengl-devel)
  install_packages "${core_packages[@]}" libcmocka-dev xvfb xauth tetgen libgl1-mesa-dri libglx-mesa0
  if [[ ! -x $folder/prefix/bin/pvpython ]] &&
    ! make_environment "$folder/prefix" 'paraview>=6' "${tools[@]}" 2>/dev/null; then
    # Some mirrors lack a library of one of ParaView's readers. The rest works without it.
    make_environment "$folder/prefix" python=3.13 vtk-base=9.5.2 fmt=12 matplotlib-base \
      libcurl libegl libharu=2.4.5 libprotobuf=6.31.1 libzip "${tools[@]}"
    add_without_dependencies "$folder/prefix" paraview=6.0.1 vtk-io-ffmpeg=9.5.2 qt6-main=6.10.0
  fi
  configure_in_prefix "$folder" -DHCMAP_PARAVIEW=ON -DHCMAP_PYTHON="$folder/prefix/bin/python"
  compile "$folder/build" HierarchicalSplines hcmap_python
  # This ParaView has no MPI.
  PATH=$folder/prefix/bin:$PATH run_tests "$folder/build" -L paraview -E parallel "$@"
}

# Under Wine, Python takes no files for its streams. We must not wait for the pipe to close, as a
# service of Wine's may inherit it.
windows_python() {
  : | wine "$build/elsewhere/windows/python/python.exe" "$@" > >(cat) 2>&1
}

windows() {
  local folder=$build/elsewhere/windows
  install_packages "${core_packages[@]}" gcc-mingw-w64-x86-64 libz-mingw-w64-dev wine wine64
  export WINEPREFIX=$folder/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  export WINEPATH="$folder/build/Core;$folder/prefix/bin"
  build_libraries windows "$folder"

  # The tests are built in the wheel's own folder, so that they try the code that it carries.
  make_venv "$folder/tools" pip
  rm -rf "$folder/dist" "$folder/python"
  _PYTHON_HOST_PLATFORM=win-amd64 CMAKE_ARGS="${cross_arguments[*]} ${test_arguments[*]}" \
    "$folder/tools/bin/pip" wheel --quiet --no-deps --wheel-dir "$folder/dist" \
    --config-settings build-dir="$folder/build" "$root"
  compile "$folder/build"
  # If a test started Wine's services, ctest would wait for them to close its pipes.
  mkdir -p "$WINEPREFIX"
  wineserver --persistent
  trap 'wineserver --kill' EXIT
  wineboot --init &>/dev/null
  run_tests "$folder/build" -L core "$@"

  # Later Pythons, and NumPy 2, call functions that Wine 8 lacks.
  make_environment "$folder/python" --platform win-64 python=3.11
  "$folder/tools/bin/pip" install --quiet --target "$folder/python/Lib/site-packages" \
    --platform win_amd64 --python-version 3.11 \
    --only-binary :all: "$folder"/dist/*.whl 'numpy<2' pytest colorama
  local tests=$root/Testing/Python
  export PYTHONPATH="$tests;$root/Testing/Core/topology"
  windows_python "$tests/main_job.py"
  windows_python -m pytest -p no:cacheprovider -q -ra --tb=short "Z:$tests" \
    --basetemp 'C:\größe 曲面'
  echo "The wheel is $(echo "$folder"/dist/*.whl)"
}

arm() {
  local folder=$build/elsewhere/arm
  install_packages "${core_packages[@]}" gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
  build_libraries arm "$folder"
  # The cross compiler's C library comes without iconv's tables.
  unpack_package "$folder" arm64 libc6
  export GCONV_PATH=$folder/unpacked/usr/lib/aarch64-linux-gnu/gconv
  configure "$folder/build" "${cross_arguments[@]}" "${test_arguments[@]}"
  compile "$folder/build"
  # Emulation is some fifteen times slower, at which these would take an hour.
  run_tests "$folder/build" -L core -E 'test_(closure|jumps|paper|seams)$' "$@"
}

conda() {
  local folder=$build/elsewhere/conda
  install_packages build-essential git
  make_environment "$folder/tools" rattler-build
  "$folder/tools/bin/rattler-build" build --recipe "$root/Python/conda/recipe.yaml" \
    --channel conda-forge --output-dir "$folder/output"
}

case ${1:-} in
  libraries | vtk | paraview6 | windows | arm | conda) "$@" ;;
  *)
    echo "usage: $0 libraries [LIBXML2_VERSION] | vtk | paraview6 | windows | arm | conda" >&2
    exit 2
    ;;
esac
