#!/bin/bash
# Usage: make_venv.sh PYTHON FOLDER [--system-site-packages] PACKAGE...
set -euo pipefail

create=("$1" -m venv "$2")
pip=$2/bin/pip
shift 2
if [[ $1 == --system-site-packages ]]; then
  create+=("$1")
  shift
fi
[[ -x $pip ]] || "${create[@]}"
"$pip" install --quiet --no-compile "$@"
