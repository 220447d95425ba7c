"""Runs ParaView's programs in processes of their own."""

import os
import subprocess

PVPYTHON = ["pvpython", "--no-mpi", "--disable-registry", "--"]
# Without -noreset the server restarts when its last client leaves, and may refuse the next.
XVFB = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24 -noreset"]

# Containers often run as root, which Open MPI otherwise refuses.
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


def run(*command, cwd=None, **environment):
    """Returns what a command prints. It must succeed, and show no error."""
    # `timeout` ends the whole process group, and so also a ParaView stuck in a dialog.
    result = subprocess.run(
        ["timeout", "600", *map(str, command)],
        cwd=cwd,
        env={**os.environ, **AS_ROOT, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert result.returncode == 0, result.stdout
    assert "ERR|" not in result.stdout, result.stdout
    return result.stdout
