"""Integrals, against formulas and the theorems of calculus."""

import math

import numpy as np
import pytest
from samples import CASES, NAMES, expected, geometry, reference, write

import hcmap

pytestmark = pytest.mark.filterwarnings("error")


def close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-12)


@pytest.mark.parametrize("name", [name for name in NAMES if "paper3" not in name])
def test_the_known_shapes_have_their_measures(name):
    model, known = hcmap.Model(reference(name)), expected(name)["level_set"]
    thin, thick = ("area", "volume") if model.dimension == 3 else ("length", "area")
    for key, region in (thin, "on"), (thick, "below"):
        if key in known:
            assert model.integrate(**{region: ("f", 0)}) == close(known[key])
    parts = model.integrate(above=("f", 0)) + model.integrate(below=("f", 0))
    assert parts == close(model.integrate())


@pytest.mark.parametrize("name", ["circle-thb", "manual-levels3d"])
def test_the_theorems_hold_about_a_random_field(name):
    model = hcmap.read(reference(name))
    level = ("g", 0.1)
    above, below = model.integrate("f", above=level), model.integrate("f", below=level)
    assert 0 < model.integrate(above=level) < model.integrate()
    assert above + below == close(model.integrate("f"))
    model = model.calculate("v", "g * coords + f * iHat")
    assert model.integrate("div(v)") == close(model.integrate("dot(v, normal)", boundary=True))


def test_a_curved_part_before_and_after_a_warp():
    model = hcmap.read(CASES / "thick-cylinder.xml").calculate("r", "sqrt(coordsX^2 + coordsY^2)")
    assert model.integrate() == close(3 * math.pi / 8)
    assert model.integrate("coords") == close([7 / 6, 7 / 6, 3 * math.pi / 32])
    assert model.integrate(boundary=True) == close(2.25 * math.pi + 1)
    assert model.integrate("div(u)") == close(model.integrate("dot(u, normal)", boundary=True))
    assert model.integrate("normal", on=("r", 1.7)) == close([0.85, 0.85, 0])
    assert model.warp("coords").integrate(below=("r", 1.7)) == close(1.89 * math.pi)


def test_a_level_set_on_the_faces_of_elements_counts_once():
    model = hcmap.read(CASES.parent / "small" / "corner.xml").calculate("x", "coordsX")
    assert model.integrate(on=("x", 0.5)) == close(1)
    assert model.integrate(above=("x", 0.5)) == close(0.5)


def test_a_curve_has_a_length_and_points(tmp_path):
    line = hcmap.read(write(tmp_path / "line.xml", geometry([0, 0, 0, 3, 0, 4], 1)))
    line = line.calculate("wave", "sin(4 * coordsX + 1)")
    assert (line.integrate(), line.integrate(boundary=True)) == close((5, 2))
    assert line.integrate(on=("wave", 0)) == close(4)


def test_seams_that_do_not_match():
    assert hcmap.read(CASES / "seam-A-unnested.xml").integrate(boundary=True) == close(10)
    partial = hcmap.read(CASES / "seam-B-two-on-one.xml")
    assert partial.integrate(on=("f", 0.09)) == close(0.36 * math.pi)
    assert partial.integrate(boundary=True) == close(10)


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_boundary_leaves_out_the_part_of_a_side_that_is_glued(tmp_path, dimension):
    cube = np.array([[i >> k & 1 for k in range(dimension)] for i in range(2**dimension)])
    knob = 0.3 * cube + [1, 0.2, 0.6][:dimension]
    patches = (geometry(corners, dimension, id=i) for i, corners in enumerate((cube, knob)))
    lists = '<patches type="id_range">0 1</patches><boundary name="east">0 2 1 2</boundary>'
    both = f'<MultiPatch parDim="{dimension}" id="2">{lists}</MultiPatch>'
    model = hcmap.read(write(tmp_path / "knob.xml", *patches, both))
    walls = (2 * dimension - 2) * 0.3 ** (dimension - 1)
    assert model.integrate(boundary=True) == close(2 * dimension + walls)
    assert model.integrate("coordsX * normal.iHat", boundary="east") == close(1 + 0.3**dimension)


def test_named_boundaries():
    cube = hcmap.read(CASES / "named-boundary.xml")
    assert cube.boundary_names == ["inlet", "wall"]
    assert cube.integrate("normal", boundary="inlet") == close([-1, 0, 0])
    assert cube.integrate(boundary="wall") == close(5)
    with pytest.raises(hcmap.ArgumentError, match='"outlet"; the geometry names "inlet", "wall"'):
        cube.integrate(boundary="outlet")
    mesh = cube.mesh("boundary")
    middles = mesh.points[mesh.connectivity.reshape(-1, 4)].mean(axis=1)
    sides = mesh.cell_data["Side"]
    np.testing.assert_array_equal(middles[range(6), sides // 2], sides % 2)
    np.testing.assert_array_equal(mesh.cell_data["BoundaryId"], sides > 0)
    unnamed = hcmap.read(CASES / "thick-cylinder.xml").mesh("boundary")
    assert set(unnamed.cell_data["BoundaryId"]) == {-1}


def test_what_falls_short_is_said():
    square = hcmap.read(CASES / "function.xml")
    with pytest.warns(hcmap.SplineWarning, match="may be off by"):
        assert square.integrate("exact < 0.3") == pytest.approx(0.3 * math.pi / 4, rel=1e-2)
    with pytest.warns(hcmap.SplineWarning, match="NaN"):
        assert np.isnan(square.integrate("sqrt(coordsX - 0.5)"))
    with pytest.raises(hcmap.ArgumentError, match="at most one"):
        square.integrate(on=("f", 0), boundary=True)
