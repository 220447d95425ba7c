"""Copies the plugin to a folder that needs nothing else, and makes ParaView able to load it."""

from __future__ import annotations

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import hcmap

_HERE = Path(__file__).parent
_PLUGIN = "HierarchicalSplines"
_REPAIR = "hcmap_paraview_repair"

# Writes where the user's own modules go, if ParaView has the fault.
_PROBE = """
import json, site, sys
try:
    import paraview.detail.pythonalgorithm
except ImportError as error:
    if "getargspec" in str(error):
        with open(sys.argv[1], "w") as answer:
            json.dump(site.getusersitepackages(), answer)
"""


def write_plugin(folder: Path) -> Path:
    """Replaces any earlier copy, and returns the file to load."""
    folder = folder.resolve()
    files = folder / f"{_PLUGIN}.files"
    packages = [Path(path).resolve() for path in hcmap.__path__]
    for package in packages:
        if files in package.parents or package in files.parents:
            raise OSError(f"{files} overlaps the package to be copied, {package}")

    if files.exists():
        shutil.rmtree(files)
    for package in packages:
        ignore = shutil.ignore_patterns("__pycache__", f"{_PLUGIN}.py")
        shutil.copytree(package, files / "hcmap", ignore=ignore, dirs_exist_ok=True)
        # A wheel keeps the libraries that it carries beside the package.
        if (libraries := package.with_name("hcmap.libs")).is_dir():
            shutil.copytree(libraries, files / libraries.name)
    return shutil.copyfile(_HERE / f"{_PLUGIN}.py", folder / f"{_PLUGIN}.py")


def repair_paraview(pvpython: str) -> list[Path]:
    """Has ParaView's Python import the repair at startup, if it needs it. Returns the new files.

    The plugin cannot carry the repair, as ParaView fails before it opens the plugin's file.
    """
    with tempfile.TemporaryDirectory() as scratch:
        probe, answer = Path(scratch, "probe.py"), Path(scratch, "answer.json")
        probe.write_text(_PROBE)
        subprocess.run([pvpython, probe, answer], capture_output=True, check=False)
        if not answer.exists():
            return []
        site = Path(json.loads(answer.read_text()))

    site.mkdir(parents=True, exist_ok=True)
    module = shutil.copyfile(_HERE / "_repair.py", site / f"{_REPAIR}.py")
    trigger = site / f"{_REPAIR}.pth"
    trigger.write_text(f"import {_REPAIR}\n")
    return [module, trigger]
