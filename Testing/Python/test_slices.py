"""Slices, and facets that resolve the fields, against formulas and the splines' own values."""

import math

import numpy as np
import pytest
from samples import CASES, area, is_closed, length, reference, volume

import hcmap

pytestmark = pytest.mark.filterwarnings("error")

ASKEW = 1, 0.4, 0.7


def error_on(facets, model, field):
    """The most that interpolation is off at random points, as a share of the field's range."""
    random = np.random.default_rng(0)
    cells = random.choice(facets.triangles if facets.dimension == 2 else facets.lines, 2000)
    shares = random.dirichlet(np.ones(cells.shape[1]), len(cells))[:, :, None]
    values = facets.point_data[field].reshape(len(facets.points), -1)
    truth = model.probe((shares * facets.points[cells]).sum(axis=1), field, 1e-3)
    width = max(np.ptp(model.field_range(field, k)) for k in range(values.shape[1]))
    return abs((shares * values[cells]).sum(axis=1) - truth).max() / width


def middle_of(model):
    return np.reshape(model.bounds, (3, 2)).mean(axis=1)


@pytest.mark.parametrize("cap", [None, "above"])
@pytest.mark.parametrize(
    "name", ["annulus-nurbs", "multipatch3d", "vector-field", "surface-thb", "circle-thb"]
)
def test_a_slice_lies_in_its_plane_and_shows_the_fields(name, cap):
    model = hcmap.read(reference(name))
    cut = model.slice(middle_of(model), ASKEW, cap)
    heights = (cut.points - middle_of(model)) @ ASKEW
    assert heights.min() > -1e-5
    assert heights.max() > 0.1 if cap else heights.max() < 1e-5
    assert max(error_on(cut, model, field) for field in model.field_names) < 2e-3


def test_the_two_sides_are_solids_that_make_up_the_whole():
    model = hcmap.read(CASES / "thick-cylinder.xml")
    sides = [model.slice((0, 0, 0), (-math.sin(0.5), math.cos(0.5)), c) for c in ("below", "above")]
    assert all(is_closed(side.triangles) for side in sides)
    assert [volume(side) for side in sides] == pytest.approx(
        [0.375, 0.375 * (math.pi - 1)], rel=2e-3
    )
    ring = model.slice((0, 0, 0.2), (0, 0, 5))
    assert area(ring) == pytest.approx(0.75 * math.pi, rel=1e-3)
    np.testing.assert_allclose(
        ring.point_data["Normals"], [[0, 0, 1]] * len(ring.points), atol=1e-9
    )


def test_a_warped_shape_with_a_derived_field():
    model = hcmap.read(CASES / "thick-cylinder.xml")
    model = model.calculate("s", "von_mises(stress(u, 1000, 0.3))").warp("coords")
    ring = model.slice((0, 0, 0.7), (0, 0, 1))
    assert area(ring) == pytest.approx(3 * math.pi, rel=1e-3)
    assert error_on(ring, model, "s") < 2e-3


def test_a_model_without_fields_and_a_plane_that_misses():
    square = hcmap.read(CASES / "function.xml")
    assert length(square.slice((0.5, 0), (1, 0))) == pytest.approx(1)
    assert len(square.slice((2, 0), (1, 0)).points) == 0
    assert area(square.slice((2, 0), (1, 0), "below")) == pytest.approx(1)
    for origin, normal in ((0, 0), (0, 0)), ((math.nan, 0), (1, 0)), ((0, 0), (math.inf, 0)):
        with pytest.raises(hcmap.ArgumentError, match="the plane needs"):
            square.slice(origin, normal)


def test_a_jump_is_smeared_over_no_more_than_the_tolerance():
    cut = hcmap.read(CASES / "jump-cells.xml").slice((0.5, 0.5), ASKEW)
    is_smeared = np.ptp(cut.point_data["density"][cut.lines], axis=1) > 1e-9
    lengths = np.linalg.norm(np.diff(cut.points[cut.lines], axis=1), axis=2)
    assert 0 < lengths[is_smeared].max() < 1e-3 * math.sqrt(2)


def test_pieces_of_a_slice_are_the_whole():
    model = hcmap.read(reference("multipatch3d"))
    plane = middle_of(model), ASKEW, "below"
    pieces = [model.slice(*plane, piece=i, piece_count=3) for i in range(3)]
    whole = model.slice(*plane)
    np.testing.assert_array_equal(
        np.concatenate([piece.points[piece.triangles] for piece in pieces]),
        whole.points[whole.triangles],
    )


def test_a_level_set_resolves_the_fields_on_request():
    model = hcmap.read(reference("sphere-thb"))
    plain, fine = (model.level_set("f", 0, cap="above", resolve_fields=on) for on in (False, True))
    assert is_closed(fine.triangles)
    for field in "f", "g":
        assert error_on(fine, model, field) < 2e-3 < error_on(plain, model, field)
