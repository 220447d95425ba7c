#!/bin/bash
# Installs the Python package from a wheel and from a git URL, each in a fresh venv, and runs the
# main job from outside the checkout. The URL gives the last commit; the wheel, the files as they are.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH
# Any repair of ParaView goes here, and not to the user's own site-packages.
export PYTHONUSERBASE=$scratch/user

# check NAME REQUIREMENT [ARGUMENT OF THE JOB]
check() {
  /usr/bin/python3 -m venv "$1"
  "$1/bin/pip" install --quiet --no-compile "$2"
  "$1/bin/python" "$here/main_job.py" "${@:3}"

  "$1/bin/python" -m hcmap plugin "$1-plugin"
  rm -rf "$1"
  pvpython "$here/load_plugin.py" "$scratch/$1-plugin/HierarchicalSplines.py" \
    "$root/Data/reference/paper3-small.xml"
}

"$root/Python/build_wheel.sh" "$scratch/dist"
check wheel "$scratch"/dist/hcmap-*-py3-none-manylinux*.whl --bundled
check git "git+file://$root"
