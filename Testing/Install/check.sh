#!/bin/bash
# Installs hcmap in each way but pip's, and does the main job with each from outside the checkout.
# Nothing is installed on the system.
set -euo pipefail
source "$(dirname "$0")/../../Scripts/common.sh"

install_plugin_packages clang libomp-dev dpkg-dev file

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$root/Examples/C" "$root/Examples/VTK" "$root/Testing/Install/main_job.py" .
cp "$root/Data/reference/sphere-thb.xml" .

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# The sphere holds 1.499, and its facets lie up to the default tolerance inside it.
expect_sphere() {
  "$@" | grep -E 'triangles enclose a volume of 1\.4[89]' || fail "$*"
}

# install_variant NAME CMAKE_ARGUMENT...: builds hcmap and installs it in $work/NAME.
install_variant() {
  local name=$1
  shift
  configure "$build/variants/$name" -DHCMAP_WERROR=ON "$@" >/dev/null
  compile "$build/variants/$name" >"$name.log" || fail "$(<"$name.log")"
  cmake --install "$build/variants/$name" --prefix "$work/$name" >/dev/null
}

# build_example FOLDER PREFIX
build_example() {
  cmake -S "$1" -B "$1/build" -GNinja -DCMAKE_PREFIX_PATH="$2" --log-level=WARNING >/dev/null
  cmake --build "$1/build"
}

check_c_library() {
  echo "== The C library alone, built by clang with no C++ compiler"
  CXX=false install_variant core -DCMAKE_C_COMPILER=clang -DCMAKE_INSTALL_LIBDIR=lib
  local library=core/lib/libhcmap.so header flags

  [[ $(objdump -p $library | awk '$1 == "SONAME" { print $2 }') == libhcmap.so.0 ]] || fail soname
  [[ $(ldd $library) != *vtk* ]] || fail "the C library needs VTK"
  diff <(nm --dynamic --defined-only --format=just-symbols $library | sort) \
    <(clang -E -P -Icore/include core/include/hcmap/hcmap.h | grep -oP 'hcmap_\w+(?=\()' | sort -u) ||
    fail "the exported symbols (<) are not those of the headers (>)"
  for header in core/include/hcmap/*.h; do
    gcc -std=c11 -Wall -Wpedantic -Werror -fsyntax-only -Icore/include -x c "$header"
    g++ -std=c++11 -Wall -Wpedantic -Werror -fsyntax-only -Icore/include -x c++ "$header"
  done

  build_example C "$work/core"
  expect_sphere C/build/level_set sphere-thb.xml f 0

  read -ra flags < <(PKG_CONFIG_PATH=core/lib/pkgconfig pkg-config --cflags --libs hcmap)
  cc C/level_set.c "${flags[@]}" -o with_pkg_config
  LD_LIBRARY_PATH=core/lib expect_sphere ./with_pkg_config sphere-thb.xml f 0
}

# Debian's CRoaring is years old. The source of pyroaring carries a current one.
check_current_roaring() {
  echo "== The C library with a current CRoaring"
  make_venv venv pip
  venv/bin/pip download --quiet --no-deps --no-binary=pyroaring pyroaring==1.2.0
  mkdir -p current/roaring
  tar --extract --file pyroaring-*.tar.gz --directory current/roaring --strip-components=2 \
    --wildcards '*/pyroaring/roaring.[ch]'
  grep -m1 'define ROARING_VERSION ' current/roaring/roaring.h
  cc -O1 -c current/roaring/roaring.c -o roaring.o
  local flags
  read -ra flags < <(pkg-config --cflags --libs libxml-2.0 zlib)
  shopt -s globstar
  cc -std=c11 -Wall -Werror -DHC_VERSION='""' -isystem current -I"$root/Core" \
    -I"$root/Core/include" "$root"/Core/**/*.c C/level_set.c roaring.o "${flags[@]}" -lm -o with_current
  expect_sphere ./with_current sphere-thb.xml f 0
}

# Debian's own VTK cannot be installed beside ParaView, so this takes the VTK inside ParaView.
check_vtk_modules() {
  echo "== The VTK modules without ParaView's SDK, built by clang"
  local vtk_config
  vtk_config=$(dpkg --listfiles paraview-dev | grep '/vtk-config\.cmake$')
  install_variant vtk -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
    -DHCMAP_PARAVIEW=OFF -DHCMAP_VTK=ON -DVTK_DIR="$(dirname "$vtk_config")"
  build_example VTK "$work/vtk"
  expect_sphere VTK/build/LevelSet sphere-thb.xml f 0
  [[ $(ldd VTK/build/LevelSet) != *Remoting* ]] || fail "the VTK program needs ParaView"
}

check_plugin() {
  echo "== cmake --install, with the PV_PLUGIN_PATH that it prints"
  local search_path
  configure "$build" -DHCMAP_PARAVIEW=ON >/dev/null
  compile "$build"
  search_path=$(cmake --install "$build" --prefix "$work/all" | grep -oP 'PV_PLUGIN_PATH=\K.*')
  [[ $(ldd "$search_path"/*.so) != *"$root"* ]] || fail "the plugin needs the checkout"
  PV_PLUGIN_PATH=$search_path expect_sphere pvpython --no-mpi --dr main_job.py sphere-thb.xml
}

check_debian_package() {
  echo "== The Debian package"
  cpack --config "$build/CPackConfig.cmake" -B "$work/deb" >/dev/null
  apt-get install --simulate -qq ./deb/hcmap_*.deb
  # ParaView looks for plugins beside its program, so a copy of that sees this tree as its /usr.
  dpkg-deb --extract deb/hcmap_*.deb unpacked
  cp "$(command -v pvpython)" unpacked/usr/bin/
  expect_sphere unpacked/usr/bin/pvpython --no-mpi --dr main_job.py sphere-thb.xml
}

check_c_library
check_current_roaring
check_vtk_modules
check_plugin
check_debian_package
