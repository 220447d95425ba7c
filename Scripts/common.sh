# shellcheck shell=bash
# What the scripts share: installing Debian's packages, and building. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

# ParaView's modules are in Debian's Python, which need not be the first on the PATH.
python=/usr/bin/python3

core_packages=(build-essential cmake ninja-build pkg-config libxml2-dev libroaring-dev zlib1g-dev)
# ParaView's CMake files need libopenmpi-dev, though its packages do not say so.
plugin_packages=("${core_packages[@]}" paraview paraview-dev python3-paraview libopenmpi-dev)

# Runs a command as root.
as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    sudo "$@"
  fi
}

# Installs those of the named Debian packages that are missing.
install_packages() {
  local package missing=()
  for package in "$@"; do
    if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} > 0)); then
    echo "Installing ${missing[*]}" >&2
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
  fi
}

# Installs the plugin's build tools and libraries, and any further packages named.
install_plugin_packages() {
  install_packages "${plugin_packages[@]}" "$@"
}

# make_venv FOLDER PIP_ARGUMENT...: makes a virtual environment, or brings it up to date.
make_venv() {
  local folder=$1
  shift
  install_packages python3-venv
  [[ -x $folder/bin/pip ]] || "$python" -m venv "$folder"
  "$folder/bin/pip" install --quiet --disable-pip-version-check "$@"
}

# configure FOLDER CMAKE_ARGUMENT...: an existing folder keeps its generator and other settings.
configure() {
  local folder=$1
  shift
  CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$folder" --log-level=WARNING "$@"
}

# compile FOLDER [TARGET...]
compile() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$(nproc)" --target "${@:-all}"
}

# run_tests FOLDER [CTEST_ARGUMENT...]
run_tests() {
  # The user's own copy of hcmap, or choice of threads, must not get into the tests.
  env -u PV_PLUGIN_PATH -u PV_PLUGIN_CONFIG_FILE -u PYTHONPATH -u PYTHONHOME -u OMP_NUM_THREADS \
    -u VTK_SMP_MAX_THREADS ctest --test-dir "$1" --parallel "$(nproc)" --output-on-failure --no-tests=error "${@:2}"
}

# Prints the full path of HCMAP_EXTRA_DATA, if that is set.
extra_data() {
  [[ -z ${HCMAP_EXTRA_DATA:-} ]] || realpath "$HCMAP_EXTRA_DATA"
}

# Builds the plugin under build/, with its messages on stderr, and sets `plugin` to its path.
build_plugin() {
  configure "$build" -DHCMAP_PARAVIEW=ON >&2
  compile "$build" HierarchicalSplines >&2
  # shellcheck disable=SC2034 # For the caller.
  plugin=$(<"$build/plugin-path.txt")
}
