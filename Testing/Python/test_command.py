"""`python -m hcmap info` and `level-set`."""

import os
import subprocess
import sys

import numpy as np
import pytest
from samples import CASES, is_closed, reference, write_box


def run(*arguments, stderr=subprocess.PIPE):
    command = [sys.executable, "-m", "hcmap", *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=stderr, text=True)


def test_info_says_what_a_model_holds(tmp_path):
    lines = run("info", write_box(tmp_path / "box.xml", label="h&#10;")).stdout.splitlines()
    assert {"Patches: 1", "Levels: 1", r"  h\n: 0 to 2", "Seams: 0", "Warnings: 0"} <= set(lines)
    told = run("info", CASES / "seam-D-gap.xml").stdout
    assert "1 gap, not glued" in told
    assert "SeamTolerance" in told.partition("Warnings: 1")[2]


def test_level_set_writes_a_closed_solid(tmp_path):
    box, output = write_box(tmp_path / "box.xml"), tmp_path / "out.stl"
    done = run(
        "level-set", box, "--field", "height", "--value", 0.5, "--cap", "above", "-o", output
    )
    assert (done.returncode, done.stderr) == (0, "")
    corners = np.fromfile(output, "(4,3)<f4,<u2", offset=84)["f0"][:, 1:]
    assert np.linalg.det(corners).sum() / 6 == pytest.approx(0.75)
    numbers = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)[1]
    assert is_closed(numbers.reshape(-1, 3))


def test_a_mistake_gets_one_line(tmp_path):
    box, output = write_box(tmp_path / "box.xml"), tmp_path / "out.stl"
    done = run("level-set", box, "--field", "depth", "--value", 1, "-o", output)
    assert (done.returncode, done.stderr.count("\n"), output.exists()) == (1, 1, False)
    assert "height" in done.stderr
    assert "from 0 to 2" in run("level-set", box, "--value", 5, "-o", output).stderr


@pytest.mark.unix
def test_a_terminal_gets_a_progress_bar(tmp_path):
    screen, terminal = os.openpty()
    run(
        "level-set",
        reference("sphere-thb"),
        "--value=0.09",
        "-o",
        tmp_path / "o.stl",
        stderr=terminal,
    )
    os.close(terminal)
    assert b"Reading [" in os.read(screen, 4096)
    os.close(screen)
