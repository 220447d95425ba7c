#!/bin/bash
# Builds everything and runs every test. Arguments go to ctest: try `-L core` or `-R paraview`.
# HCMAP_EXTRA_DATA, a folder with public/ sample files, turns on the tests that read them.
# HCMAP_WERROR=ON makes warnings errors.
set -euo pipefail
source "$(dirname "$0")/common.sh"

install_plugin_packages libcmocka-dev python3-venv openmpi-bin xvfb xauth iproute2 locales tetgen

configure "$build" -DHCMAP_PARAVIEW=ON -DHCMAP_TESTING=ON -DHCMAP_WERROR="${HCMAP_WERROR:-OFF}" \
  -DHCMAP_EXTRA_DATA="$(extra_data)" -DHCMAP_PYTHON="$python"
compile "$build"
run_tests "$build" "$@"
