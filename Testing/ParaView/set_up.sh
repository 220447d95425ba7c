#!/bin/bash
# Fills $PYTHONUSERBASE with what the tests import, and lays out the Python plugin.
# Usage: set_up.sh PYTHON PVPYTHON PLUGIN_FOLDER
set -euo pipefail
python=$1 pvpython=$2 plugin_folder=$3

# A venv has the layout of a user base. This one sees ParaView's NumPy, so pip adds no other.
[[ -x $PYTHONUSERBASE/bin/pip ]] || "$python" -m venv --system-site-packages "$PYTHONUSERBASE"
"$PYTHONUSERBASE/bin/pip" install --quiet --requirement "$(dirname "$0")/requirements.txt"
"$python" -m hcmap plugin "$plugin_folder" --pvpython "$pvpython"
