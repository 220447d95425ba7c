"""`python -m hcmap plugin`. Testing/ParaView tests the plugin itself."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from samples import reference

LOAD = Path(__file__).with_name("load_plugin.py")


def run(*command, **environment):
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def lay_out(*arguments, **environment):
    return run(sys.executable, "-m", "hcmap", "plugin", *arguments, **environment)


@pytest.mark.skipif(not shutil.which("pvpython"), reason="needs ParaView")
def test_the_plugin_loads_as_it_is_from_wherever_it_is_moved(tmp_path):
    user = {"PYTHONUSERBASE": str(tmp_path / "user")}
    first = lay_out(tmp_path / "made", **user)
    assert first.returncode == 0, first.stderr
    assert all(str(path) in first.stdout for path in (tmp_path / "user").rglob("hcmap*"))

    plugin = (tmp_path / "made").rename(tmp_path / "mövéd here") / "HierarchicalSplines.py"
    loaded = run("pvpython", LOAD, plugin, reference("paper3-small"), PYTHONPATH="", **user)
    assert loaded.returncode == 0, loaded.stderr


def test_it_replaces_only_its_own_files(tmp_path):
    folder = tmp_path / "plugins"
    stale, foreign = folder / "HierarchicalSplines.files" / "old.py", folder / "hcmap" / "notes"
    for path in stale, foreign:
        path.parent.mkdir(parents=True)
        path.touch()
    assert lay_out(folder, "--no-repair", PYTHONUSERBASE=str(tmp_path / "user")).returncode == 0
    assert (stale.exists(), foreign.exists()) == (False, True)
    assert list(tmp_path.iterdir()) == [folder]


def test_it_does_not_delete_the_package_that_runs_it(tmp_path):
    lay_out(tmp_path, "--no-repair")
    files = tmp_path / "HierarchicalSplines.files"
    again = lay_out(tmp_path, "--no-repair", PYTHONPATH=os.pathsep.join([str(files), *sys.path]))
    assert "overlaps" in again.stderr
    assert (files / "hcmap" / "__init__.py").exists()


def test_a_folder_that_cannot_be_made_is_one_line(tmp_path):
    (tmp_path / "file").touch()
    failed = lay_out(tmp_path / "file", "--no-repair")
    assert failed.returncode == 1
    assert failed.stderr.startswith("The plugin could not be written")
    assert failed.stderr.count("\n") == 1
