#!/bin/bash
# Usage: build_wheel.sh [FOLDER]
# Builds a wheel that carries the libraries that it needs, in FOLDER or else in dist/.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"${PYTHON:-/usr/bin/python3}" -m venv "$scratch/venv"
PATH=$scratch/venv/bin:$PATH
pip install --quiet auditwheel patchelf
pip wheel --quiet --no-deps --wheel-dir "$scratch/plain" "$root"
auditwheel repair --wheel-dir "${1:-$root/dist}" "$scratch"/plain/hcmap-*.whl
