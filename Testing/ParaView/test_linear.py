"""The paper's level set: linear along the mesh's edges."""

import models
import numpy as np
import pytest
from pipeline import EXPECTED, SURFACES, VOLUMES, field_value, level_set, points, read
from shapes import Curve, Surface, distance_to_shape


def linear(source, value, **properties):
    return level_set(source, value, Method="Linear", **properties)


def sorted_points(data):
    return np.unique(points(data), axis=0)


def test_paper3():
    reader = read("paper3", MeshType="Boundary", Subdivisions=1)
    everything = linear(reader, 0.15)
    surface = Surface(everything)
    surface.assert_closed()
    assert (surface.components, surface.euler) == (1, 2)
    # The volume is that of the dart-by-dart twin in Core/levelset/test_paper.c.
    assert surface.volume == pytest.approx(0.742, abs=1e-3)
    assert field_value(everything, "FieldEvaluations") <= 76_000
    assert field_value(everything, "PositionEvaluations") > 0

    flooded = linear(reader, 0.15, Search="Seed", SeedPoint=[0.5, 0.5, 0])
    assert np.array_equal(sorted_points(flooded), sorted_points(everything))
    assert flooded.GetNumberOfCells() == everything.GetNumberOfCells()
    assert field_value(flooded, "FieldEvaluations") <= 76_000


# From the same twin. It fans each loop about its mean, which moves a coarse volume by up to 3%.
VOLUMES_OF_THE_TWIN = {
    "jumps3d": 1.05,
    "manual-levels3d": 1.146,
    "mixed-degrees": 0.986,
    "multipatch3d": 1.553,
    "paper3-small": 0.727,
    "sphere-hb": 1.331,
    "sphere-thb": 1.331,
    "torus": 0.471,
    "unaligned3d": 0.933,
}


@pytest.mark.parametrize("triangulate", [1, 0])
@pytest.mark.parametrize("name", [name for name in VOLUMES if name != "annulus-nurbs"])
def test_surfaces_are_closed_and_face_higher_values(name, triangulate):
    shape = EXPECTED[name]["level_set"]
    surface = Surface(linear(read(name), shape["value"], Triangulate=triangulate))
    surface.assert_closed()
    if name in VOLUMES_OF_THE_TWIN:
        assert surface.volume == pytest.approx(VOLUMES_OF_THE_TWIN[name], rel=0.04)
    else:
        assert 0.8 * shape["volume"] < surface.volume < shape["volume"]
    assert (np.diff(surface.offsets).max() == 3) == bool(triangulate)
    if "radius" in shape:
        assert (surface.components, surface.euler) == (1, 2)


@pytest.mark.parametrize("name", SURFACES)
def test_curves_are_closed(name):
    curve = Curve(linear(read(name), 0))
    curve.assert_closed()
    assert curve.components == 1
    assert distance_to_shape(EXPECTED[name]["level_set"], curve.points).max() < 0.1


@pytest.mark.parametrize("name", ["sphere-thb", "jumps3d", "unaligned3d", "mixed-degrees"])
def test_a_random_field_is_open_only_at_the_boundary(name):
    reader = read(name)
    for value in np.linspace(*reader.PointData["g"].GetRange(), 7)[2:-2]:
        surface = Surface(linear(reader, value, field="g"))
        surface.assert_oriented()
        assert len(surface.tail) > 0
        side = np.abs(surface.open_edges.mean(axis=1)).max(axis=1)
        assert side == pytest.approx(np.ones_like(side))


@pytest.mark.parametrize("method", ["Linear", "Exact"])
def test_seed_gives_the_nearest_component(tmp_path, method):
    path = models.write(
        tmp_path / "sheets.xml",
        spans=8,
        geometry=models.identity,
        f=lambda x, y, z: (x - 0.3) * (x - 0.8),
    )
    reader = read(path)
    assert Surface(level_set(reader, 0, Method=method)).components == 2
    for seed, sheet in (0.1, 0.3), (0.5, 0.3), (0.6, 0.8), (7, 0.8):
        near = level_set(reader, 0, Method=method, Search="Seed", SeedPoint=[seed, 0.4, 0.4])
        assert Surface(near).area == pytest.approx(1)
        assert np.abs(points(near)[:, 0] - sheet).max() < 0.01
