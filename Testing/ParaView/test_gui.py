"""Plays gui.xml in the real ParaView."""

from pathlib import Path

import numpy as np
import pytest
from paraview import simple
from pipeline import REFERENCE, output, point_array, read
from programs import XVFB, run
from shapes import Surface


def test_open_apply_and_drag_the_slider(plugin, tmp_path):
    run(
        *XVFB,
        "paraview",
        "--no-mpi",
        "--disable-registry",
        f"--data-directory={REFERENCE}",
        f"--test-directory={tmp_path}",
        f"--test-script={Path(__file__).with_name('gui.xml')}",
        "--exit",
        PV_PLUGIN_PATH=str(plugin.parent),
    )
    f = point_array(output(read("sphere-thb", "Conforming")), "f")
    for name, share_of_range in ("first.vtk", 0.5), ("second.vtk", 0.1):
        data = output(simple.OpenDataFile(str(tmp_path / name)))
        level = f.min() + share_of_range * np.ptp(f)
        assert np.median(point_array(data, "f")) == pytest.approx(level, abs=1e-4)
    Surface(data).assert_closed()
