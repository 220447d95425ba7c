#!/bin/bash
# Measures hcmap beside its peers, and prints Markdown tables. See docs/performance.md.
set -euo pipefail
source "$(dirname "$0")/common.sh"

all_parts=(targets map read paper seams formulas solids first-picture ranks)
# A build of its own, as the one for tests may have sanitizers or no optimisation.
folder=$build/benchmark
# For peers from PyPI. They bring a NumPy that Debian's modules do not suit.
venv=$build/benchmark-venv
# The release that the targets are also measured on.
release=01346de

usage() {
  cat <<END
Usage: Scripts/benchmark.sh [--runs N] [--update-docs] [PART...]
  PART           ${all_parts[*]}; by default, all
  --runs N       take the best of N runs (default 9), or of a third as many for slow work
  --update-docs  write the tables and plots into docs/performance.md
END
}

refuse() {
  usage >&2
  exit 2
}

# Runs a command that fetches a peer. The tables say which peers are missing.
optionally() {
  "$@" || echo "Going on without: $*" >&2
}

build_release() {
  local source=$folder/release
  mkdir -p "$source"
  git -C "$root" archive "$release" | tar --extract --directory "$source" &&
    root=$source configure "$source/build" -DCMAKE_BUILD_TYPE=Release -DHCMAP_PARAVIEW=OFF >&2 &&
    compile "$source/build" hcmap_python >&2
}

# Installs what one part would like, and adds what it needs to `targets`.
prepare() {
  case $1 in
    map)
      optionally install_packages libp4est-dev libopenmpi-dev
      targets+=(bench_map)
      ;;
    read)
      optionally install_packages libxml2-utils
      if make_venv "$venv" --only-binary=:all: numpy pygismo; then
        interpreters[read]=$venv/bin/python
      fi
      ;;
    targets)
      optionally install_packages git libxml2-utils
      optionally build_release
      ;&
    formulas | solids)
      if make_venv "$venv-vtk" --upgrade --only-binary=:all: numpy vtk splinepy mmgpy; then
        interpreters[$1]=$venv-vtk/bin/python
      fi
      ;;
    paper)
      optionally install_packages python3-matplotlib
      targets+=(bench_paper_level_set bench_paper_scaling)
      ;;
    first-picture | ranks)
      if install_plugin_packages xvfb xauth openmpi-bin; then
        paraview=ON
        targets+=(HierarchicalSplines)
      fi
      ;;
  esac
}

parts=()
runs=9
options=()
while (($# > 0)); do
  case $1 in
    --help) usage && exit ;;
    --update-docs) options+=("$1") ;;
    --runs)
      [[ ${2:-} =~ ^[1-9][0-9]*$ ]] || refuse
      runs=$2
      shift
      ;;
    *)
      [[ $1 != *" "* && " ${all_parts[*]} " == *" $1 "* ]] || refuse
      parts+=("$1")
      ;;
  esac
  shift
done
((${#parts[@]} > 0)) || parts=("${all_parts[@]}")

install_packages "${core_packages[@]}" python3-numpy
declare -A interpreters=()
targets=(hcmap_python)
paraview=AUTO
for part in "${parts[@]}"; do
  prepare "$part"
done
configure "$folder" -DCMAKE_BUILD_TYPE=Release -DHCMAP_BENCHMARKS=ON -DHCMAP_PARAVIEW=$paraview >&2
compile "$folder" "${targets[@]}" >&2

# Each part has a process of its own, so that none inherits another's heap.
for part in hardware "${parts[@]}"; do
  OMP_NUM_THREADS=1 PYTHONPATH=$folder/Python "${interpreters[$part]:-$python}" \
    "$root/Testing/Benchmarks/benchmark.py" "$part" --build "$folder" --runs "$runs" "${options[@]}"
done
