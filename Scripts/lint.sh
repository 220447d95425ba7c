#!/bin/bash
# Runs every formatter and linter on every file of its kind. Any warning fails.
set -euo pipefail
source "$(dirname "$0")/common.sh"

install_plugin_packages git clang clang-format clang-tidy libomp-dev libclang-rt-dev shellcheck \
  libcmocka-dev libp4est-dev
tools=$build/lint/venv
make_venv "$tools" ruff==0.17.8 mypy==2.5.0 numpy==2.2.6
cd "$root"

failed=()

# check COMMAND...: carries on after a failure, so that one run shows all there is to mend.
check() {
  echo "== $*"
  "$@" || failed+=("$*")
}

# on_files 'PATTERN...' XARGS_ARGUMENT...: runs a command on the matching files, new ones too.
on_files() {
  local patterns
  read -ra patterns <<<"$1"
  shift
  git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}" | xargs --null "$@"
}

check on_files '*.c *.h *.cxx' clang-format --dry-run --Werror
check on_files '*.sh .ci/run' shellcheck --external-sources --source-path=SCRIPTDIR:Scripts
check "$tools/bin/ruff" format --check --quiet
check "$tools/bin/ruff" check --quiet
check "$tools/bin/mypy" .

# Every target is switched on, so that each file has its own flags. One file a process, because
# clang-tidy 14's analyzer carries state from one file to the next.
configure "$build/lint" -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
  -DHCMAP_PARAVIEW=ON -DHCMAP_TESTING=ON -DHCMAP_BENCHMARKS=ON >/dev/null
check on_files '*.c *.cxx' --max-args=1 --max-procs="$(nproc)" \
  clang-tidy --quiet -p "$build/lint" --extra-arg=-fno-caret-diagnostics

if ((${#failed[@]} > 0)); then
  printf 'FAILED: %s\n' "${failed[@]}" >&2
  exit 1
fi
