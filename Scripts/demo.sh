#!/bin/bash
# Builds the plugin and extracts a level set with it; by default, that of paper3.
# Usage: Scripts/demo.sh [FILE...] [--field NAME] [--value C] [--method M] [--seed X Y Z]
set -euo pipefail
source "$(dirname "$0")/common.sh"

install_plugin_packages xvfb xauth libqt5svg5 # The last gives ParaView's window its icons.
build_plugin

# VTK connects to X twice, and without -noreset the second try may meet a server that is restarting.
# The -- keeps pvpython from taking options such as --help for its own.
exec xvfb-run --auto-servernum --server-args='-screen 0 1400x1000x24 -noreset' \
  pvpython --no-mpi --disable-registry -- \
  "$root/Scripts/demo.py" --plugin "$plugin" --output "$build/demo" "$@"
