"""The reader's properties for seams and jumps, and what the filters make of them."""

import pytest
from paraview import simple
from pipeline import REFERENCE, cell_array, level_set, output, read
from shapes import Surface

CASES = REFERENCE.parent / "cases"


def test_seam_tolerance_closes_a_gap(messages):
    reader = read(CASES / "seam-D-gap.xml")
    seams = simple.SplineWireframe(Input=reader, Lines="Seams")
    assert cell_array(output(seams), "Glued").tolist() == [0]
    assert cell_array(output(seams), "Kind").tolist() == [4]
    assert "set SeamTolerance" in messages()

    reader.SeamTolerance = 3e-4
    assert cell_array(output(seams), "Glued").tolist() == [1]
    assert "is bridged" in messages()
    Surface(level_set(reader, 0.09)).assert_closed()


def test_split_jumps_keeps_each_sides_values(messages):
    reader = read(CASES / "jump-patches.xml")
    probe = simple.ProbeLocation(Input=reader, ProbeType="Fixed Radius Point Source")
    probe.ProbeType.Center = [1.1, 0.5, 0]
    assert output(probe).GetPointData().GetArray("stress").GetValue(0) == pytest.approx(3)
    reader.SplitJumps = 0
    assert output(probe).GetPointData().GetArray("stress").GetValue(0) == pytest.approx(1.2)
    assert not messages()
