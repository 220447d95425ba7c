# shellcheck shell=bash
# Builds Core's libraries for another system, from Debian's sources. Source it after common.sh.

# own_apt FOLDER ARCHITECTURE ARGUMENT...: apt-get in FOLDER, with the machine's mirror and its own
# lists, so that the machine's settings stay as they are.
own_apt() {
  local folder=$1/apt-$2 mirror
  local options=(-qq -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Etc::SourceParts=-
    -o Dir::State::Lists="$folder/lists" -o Dir::Cache="$folder" -o APT::Sandbox::User="$(id -un)"
    -o APT::Architecture="$2" -o APT::Architectures="$2")
  mkdir -p "$folder/lists/partial"
  # shellcheck disable=SC2016 # apt's own variables.
  mirror=$(apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Label: Debian' | sort -u | head -1)
  printf '%s main\n' "deb $mirror" "deb-src $mirror" >"$folder/sources.list"
  apt-get "${options[@]}" update
  (cd "$1" && apt-get "${options[@]}" "${@:3}" >/dev/null)
}

# unpack_package FOLDER ARCHITECTURE NAME: into FOLDER/unpacked.
unpack_package() {
  own_apt "$1" "$2" download "$3"
  dpkg-deb --extract "$1/$3"_*.deb "$1/unpacked"
  rm "$1/$3"_*.deb
}

# build_library SOURCE CMAKE_ARGUMENT...
build_library() {
  cmake -G Ninja -S "$1" -B "$1/cross-build" -Wno-dev --log-level=ERROR "${cross_arguments[@]}" \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS=-w -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
    -DBUILD_SHARED_LIBS=OFF "${@:2}" >/dev/null
  cmake --build "$1/cross-build" --target install >/dev/null
}

# build_libraries SYSTEM FOLDER: in FOLDER/prefix. Sets `cross_arguments` for CMake.
build_libraries() {
  local prefix=$2/prefix sources=$2/sources
  # shellcheck disable=SC2154 # From common.sh.
  cross_arguments=(-DCMAKE_TOOLCHAIN_FILE="$root/cmake/toolchains/$1.cmake" -DHCMAP_PARAVIEW=OFF
    -DCMAKE_FIND_ROOT_PATH="$prefix" -DCMAKE_PREFIX_PATH=/ --no-warn-unused-cli)
  [[ ! -e $prefix/finished ]] || return 0
  install_packages dpkg-dev
  rm -rf "$sources"
  mkdir -p "$sources"
  own_apt "$sources" "$(dpkg --print-architecture)" source zlib libxml2 cmocka
  own_apt "$sources" "$(dpkg --print-architecture)" source --tar-only croaring
  tar --extract --file "$sources"/croaring_*.orig.tar.* --directory "$sources"

  local install=(-DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib)
  # Debian has zlib for Windows ready made. Its sources lack a file that only Windows reads.
  if [[ $1 != windows ]]; then
    (cd "$sources"/zlib-*/ && mkdir win32 && touch win32/zlib1.rc)
    build_library "$sources"/zlib-*/ "${install[@]}"
  fi
  build_library "$sources"/libxml2-*/ "${install[@]}" \
    -DLIBXML2_WITH_{ICONV,LZMA,ZLIB,PYTHON,PROGRAMS,TESTS,HTTP,FTP,MODULES,CATALOG}=OFF \
    -DLIBXML2_WITH_{HTML,SCHEMAS,SCHEMATRON,XPATH,XPTR,XINCLUDE,C14N,DEBUG}=OFF
  # CRoaring asks for a C++ compiler that it does not use.
  build_library "$sources"/CRoaring-*/ "${install[@]}" -DCMAKE_CXX_COMPILER_WORKS=ON \
    -DROARING_BUILD_STATIC=ON -DROARING_DISABLE_NATIVE=ON -DENABLE_ROARING_TESTS=OFF
  build_library "$sources"/cmocka-*/ "${install[@]}" -DWITH_EXAMPLES=OFF
  touch "$prefix/finished"
}
