#!/bin/bash
# Runs tests against other versions of what hcmap stands on, from conda-forge. Needs micromamba.
#   elsewhere.sh libraries [LIBXML2_VERSION]   Core's tests, with the newest libxml2 and CRoaring
# HCMAP_EXTRA_DATA is as for test.sh.
set -euo pipefail
source "$(dirname "$0")/common.sh"

# make_environment FOLDER PACKAGE...
make_environment() {
  if ! command -v micromamba >/dev/null; then
    echo "$0 needs micromamba: https://mamba.readthedocs.io" >&2
    exit 1
  fi
  micromamba create --quiet --yes --prefix "$1" --override-channels --channel conda-forge "${@:2}"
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

  # FindIconv would take the C library's iconv, though this prefix's header comes first.
  configure "$folder/build" -DCMAKE_PREFIX_PATH="$folder/prefix" -DIconv_IS_BUILT_IN=OFF \
    -DCMAKE_BUILD_RPATH="$folder/prefix/lib" -DHCMAP_PARAVIEW=OFF -DHCMAP_TESTING=ON \
    -DHCMAP_WERROR="${HCMAP_WERROR:-OFF}" -DHCMAP_EXTRA_DATA="$(extra_data)"
  compile "$folder/build"
  # Fails if CMake has fallen back on the system's libraries.
  [[ $(ldd "$folder/build/lib/libhcmap.so" | grep -E 'libxml2|libroaring' | tee /dev/stderr |
    grep -c "$folder/prefix") == 2 ]]
  run_tests "$folder/build" -L core
}

case ${1:-} in
  libraries) "$@" ;;
  *)
    echo "usage: $0 libraries [LIBXML2_VERSION]" >&2
    exit 2
    ;;
esac
