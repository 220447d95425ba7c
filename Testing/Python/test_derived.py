"""Meshes and level sets of derived fields and of warped shapes."""

import math
import re

import numpy as np
import pytest
from samples import CASES, area, geometry, is_closed, length, reference, volume, write

import hcmap


@pytest.fixture(scope="module")
def cylinder():
    model = hcmap.read(CASES / "thick-cylinder.xml")
    return model.calculate("s", "von_mises(stress(u, 1000, 0.3))")


def lame(radius, pressure=10, ratio=0.3):
    """The von Mises stress between radii 1 and 2, in plane strain."""
    mean = pressure / 3
    return np.sqrt(3 * (4 * mean / radius**2) ** 2 + ((1 - 2 * ratio) * mean) ** 2)


def test_a_level_set_of_stress_is_the_cylinder_of_lame(cylinder):
    shell = cylinder.level_set("s", lame(1.5))
    np.testing.assert_allclose(np.hypot(*shell.points.T[:2]), 1.5, rtol=1e-3)
    np.testing.assert_allclose(shell.point_data["s"], lame(1.5), rtol=1e-9)
    assert area(shell) == pytest.approx(1.5 * math.pi / 4, rel=2e-3)
    for method in "exact", "linear":
        solid = cylinder.level_set("s", lame(1.5), method, cap="above")
        assert is_closed(solid.triangles)
        assert volume(solid) == pytest.approx(1.25 * math.pi / 8, rel=1e-2)


@pytest.mark.parametrize("name", ["sphere-thb", "multipatch3d", "mixed-degrees"])
def test_the_slope_of_a_paraboloid_gives_a_sphere(name):
    model = hcmap.read(reference(name)).calculate("slope", "mag(grad(f))")
    wanted = model.level_set("f", 0)
    level = np.median(wanted.point_data["slope"])
    found = model.level_set("slope", level)
    assert is_closed(found.triangles)
    assert np.quantile(abs(found.point_data["f"]), 0.95) < 1e-12  # The rest keep off vertices.
    np.testing.assert_allclose(np.linalg.norm(found.point_data["Normals"], axis=1), 1)
    assert volume(found) == pytest.approx(volume(wanted), rel=1e-2)
    pieces = [model.level_set("slope", level, piece=i, piece_count=3) for i in range(3)]
    assert sum(map(area, pieces)) == pytest.approx(area(found), rel=1e-12)


def test_no_component_is_missed_between_samples(box):
    def spike(x, y, z):
        return f"exp(-1e4 * mag(coords - vector({x}, {y}, {z}))^2)"

    model = box.calculate("spikes", f"{spike(0.31, 0.62, 0.17)} + {spike(0.8, 0.1, 0.73)}")
    both = model.level_set("spikes", math.exp(-1), tolerance=1e-4)
    assert is_closed(both.triangles)
    assert area(both) == pytest.approx(2 * 4 * math.pi * 0.01**2, rel=3e-2)
    one = model.level_set("spikes", math.exp(-1), tolerance=1e-4, seed=(1, 0, 1))
    np.testing.assert_allclose(np.linalg.norm(one.points - [0.8, 0.1, 0.73], axis=1), 0.01, 1e-3)


def test_facets_keep_the_tolerance(box):
    model = box.calculate("wave", "coordsZ - 0.2 * sin(9 * coordsX) * cos(7 * coordsY)")
    surface = model.level_set("wave", 0.5, tolerance=1e-3)
    centres = surface.points[surface.triangles].mean(axis=1)
    slope = model.calculate("slope", "mag(grad(wave))").evaluate(0, centres, "slope")
    assert (abs(model.evaluate(0, centres, "wave") - 0.5) / slope).max() < 1e-3 * math.sqrt(3)


def test_a_bare_geometry_and_a_files_function_can_be_contoured():
    model = hcmap.read(CASES / "function.xml")
    assert length(model.calculate("x", "coordsX").level_set("x", 0.5)) == pytest.approx(1)
    arc = model.calculate("e", "exact").level_set("e", 0.25, tolerance=1e-5)
    assert length(arc) == pytest.approx(math.pi / 4, rel=1e-4)


def test_the_jacobian_shows_where_a_patch_folds(tmp_path):
    folded = hcmap.Model(write(tmp_path / "fold.xml", geometry([0, 0, 1, 0, 0, 1, 0.2, 0.2])))
    fold = folded.calculate("j", "scaled_jacobian").calculate("p", "parameters").level_set("j", 0)
    np.testing.assert_allclose(fold.point_data["p"].sum(axis=1), 1.25, 1e-4)


def test_a_level_set_stays_closed_where_there_is_no_value(box):
    with pytest.warns(UserWarning, match="no value"):
        model = box.calculate("root", "sqrt(0.16 - mag(coords - vector(0.5, 0.5, 0.5))^2)")
    for level, radius, tolerance in (0.3, math.sqrt(0.07), 1e-3), (-1, 0.4, 2e-2):
        ball = model.level_set("root", level, cap="above", tolerance=tolerance)
        assert is_closed(ball.triangles)
        assert np.isfinite(ball.points).all()
        assert volume(ball) == pytest.approx(4 / 3 * math.pi * radius**3, rel=2e-2)


@pytest.mark.parametrize("method", ["exact", "linear"])
def test_a_gradient_that_jumps_gives_a_closed_solid(method, tmp_path):
    corners = np.indices([2] * 3).reshape(3, -1).T[:, ::-1]
    field = geometry([0] * 8, 3, label="f").replace("0 0 1 1", "0 0 .5 1 1")
    numbers = " ".join(map(str, np.random.default_rng(0).random(27)))
    field = re.sub(r'(?<=geoDim="1">)[^<]*', numbers, field)
    model = hcmap.read(write(tmp_path / "kinks.xml", geometry(corners, 3), field))
    model = model.calculate("s", "mag(grad(f))")
    for level in 0.6, 1.0, 1.5:
        solid = model.level_set("s", level, method, cap="below")
        assert is_closed(solid.triangles)
        assert solid.cell_data["Jump"].any()
        grid = (np.indices([20] * 3).reshape(3, -1).T + 0.5) / 20
        share = (model.evaluate(0, grid, "s") < level).mean()
        assert method == "linear" or volume(solid) == pytest.approx(share, abs=0.01)


def test_a_derived_field_counts_when_subdivisions_are_chosen(box):
    model = box.calculate("wave", "sin(6 * coordsX)")
    assert len(box.mesh().points) == 8
    for result in model.mesh(), model.mesh("boundary"), model.wireframe():
        assert len(result.points) > 8
        np.testing.assert_allclose(result.point_data["wave"], np.sin(6 * result.points[:, 0]))


def test_a_warp_moves_the_shape_and_keeps_the_fields(cylinder):
    warped = cylinder.warp("u", 20)
    u = np.random.default_rng(1).random((20, 3))
    moved = cylinder.evaluate(0, u) + 20 * cylinder.evaluate(0, u, "u")
    np.testing.assert_allclose(warped.evaluate(0, u), moved, atol=1e-14)
    np.testing.assert_array_equal(warped.evaluate(0, u, "s"), cylinder.evaluate(0, u, "s"))
    assert warped.bounds[1] == pytest.approx(2 + 20 * cylinder.evaluate(0, [1, 0, 0], "u")[0], 1e-3)

    solid = warped.level_set("s", lame(1.5), cap="above")
    assert is_closed(solid.triangles)
    inner, outer = warped.evaluate(0, [[0, 0, 0], [0.5, 0, 0]])[:, 0]
    assert volume(solid) == pytest.approx((outer**2 - inner**2) * math.pi / 8, rel=5e-3)
    for result in *map(warped.mesh, ["conforming", "elements", "boundary"]), warped.wireframe():
        assert np.hypot(*result.points.T[:2]).min() == pytest.approx(inner, rel=1e-3)


def test_derivatives_after_a_warp_are_those_in_the_new_shape(box):
    stretched = box.warp("coordsZ * kHat", 3).calculate("g", "grad(height)")
    np.testing.assert_allclose(stretched.evaluate(0, [0.1, 0.2, 0.3], "g"), [0, 0, 0.5])


def test_a_scalar_warps_a_plane_along_its_normal(box):
    dome = hcmap.read(CASES / "function.xml").warp("exact", 2)
    x, y, z = dome.mesh().points.T
    np.testing.assert_allclose(z, 2 * (x * x + y * y), atol=1e-14)
    assert dome.bounds == pytest.approx((0, 1, 0, 1, 0, 4))
    with pytest.raises(hcmap.ArgumentError, match="no vector"):
        box.warp("height")
    with pytest.raises(hcmap.ArgumentError, match="no value in places"):
        box.warp("sqrt(coordsX - 0.5) * iHat")


def test_a_second_geometry_is_a_deformed_shape(tmp_path):
    corners = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]])
    parts = geometry(corners, label="geometry"), geometry(corners * 2 + 1, label="deformed")
    shell = hcmap.read(write(tmp_path / "shell.xml", *parts))
    assert shell.warp("deformed - coords").bounds == pytest.approx((1, 3, 1, 3, 1, 1))
