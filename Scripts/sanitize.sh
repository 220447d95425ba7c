#!/bin/bash
# Runs Core's tests under clang's sanitizers: sanitize.sh address|thread [CTEST_ARGUMENT...]
# `address` includes undefined behaviour and leaks. HCMAP_EXTRA_DATA is as for test.sh.
set -euo pipefail
source "$(dirname "$0")/common.sh"

kind=${1:-}
case $kind in
  address)
    sanitizers=address,undefined
    export UBSAN_OPTIONS=print_stacktrace=1
    ;;
  thread)
    # clang's libomp tells the sanitizer of its barriers, but is not itself instrumented.
    sanitizers=thread
    export TSAN_OPTIONS="halt_on_error=1 ignore_noninstrumented_modules=1"
    export OMP_NUM_THREADS=3 OMP_WAIT_POLICY=passive
    ;;
  *)
    echo "usage: $0 address|thread [CTEST_ARGUMENT...]" >&2
    exit 2
    ;;
esac
shift

install_packages "${core_packages[@]}" libcmocka-dev clang libclang-rt-dev libomp-dev llvm locales
folder=$build/sanitize-$kind
configure "$folder" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=RelWithDebInfo \
  -DHCMAP_SANITIZE=$sanitizers -DHCMAP_PARAVIEW=OFF -DHCMAP_TESTING=ON -DHCMAP_WERROR=ON \
  -DHCMAP_EXTRA_DATA="$(extra_data)"
compile "$folder"
run_tests "$folder" "$@"
