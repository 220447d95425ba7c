"""Locating, probing and extrema."""

import math
import warnings

import numpy as np
import pytest
from samples import CASES, NAMES, geometry, reference, write

import hcmap


def scatter(model, patch, count):
    """Random parameters, many of them on sides, edges and corners."""
    low, high = model.domain(patch).T
    shares = np.random.default_rng(patch).uniform(-0.2, 1.2, (count, model.dimension))
    return np.clip(low + shares * (high - low), low, high)


def assert_points_come_back(model, count=1000):
    diagonal = np.linalg.norm(np.diff(np.reshape(model.bounds, (3, 2))))
    patches = range(model.patch_count)
    points = np.concatenate([model.evaluate(p, scatter(model, p, count)) for p in patches])
    found, u = model.locate(points)
    assert (found >= 0).all()
    for p in patches:
        back = model.evaluate(p, u[found == p])
        np.testing.assert_allclose(back, points[found == p], rtol=0, atol=1e-12 * diagonal)


@pytest.fixture(scope="module")
def cylinder():
    return hcmap.read(CASES / "thick-cylinder.xml").calculate("r", "sqrt(coordsX^2 + coordsY^2)")


@pytest.mark.parametrize("name", NAMES)
def test_points_of_a_model_come_back(name):
    assert_points_come_back(hcmap.Model(reference(name)))


def test_so_they_do_at_a_pole_in_a_thin_shell_and_after_a_warp(cylinder, tmp_path):
    assert_points_come_back(
        hcmap.read(write(tmp_path / "pole.xml", geometry([0, 0, 1, 0, 0, 1, 0, 1])))
    )
    assert_points_come_back(cylinder.warp("u", 20))
    assert_points_come_back(cylinder.warp("(1 - r) / r * vector(coordsX, coordsY)", 0.9999), 200)


def test_points_just_outside_are_refused(cylinder):
    angles = np.linspace(0, math.pi / 2, 50)
    for radius, is_inside in (1 - 1e-8, 0), (1 - 1e-9, 1), (2 + 1e-9, 1), (2 + 1e-8, 0), (0, 0):
        points = np.c_[radius * np.cos(angles), radius * np.sin(angles), angles / 4]
        patches, u = cylinder.locate(points)
        assert (patches == is_inside - 1).all()
        assert (np.isfinite(u) == is_inside).all()
    assert cylinder.locate([np.nan, 1, 0])[0] == -1


def test_a_larger_tolerance_projects(cylinder):
    angles = np.linspace(0.1, 1.4, 20)
    for radius, nearest in (0.5, 1), (3, 2):
        points = np.c_[radius * np.cos(angles), radius * np.sin(angles), 1 + angles]
        _, u = cylinder.locate(points, tolerance=np.inf)
        wanted = np.c_[nearest * np.cos(angles), nearest * np.sin(angles), 0.5 + 0 * angles]
        np.testing.assert_allclose(cylinder.evaluate(0, u), wanted, atol=1e-7)

    surface = hcmap.read(reference("surface-thb")).calculate("n", "normal")
    u = np.random.default_rng(0).uniform(*surface.domain(0).T, (100, 2))
    lifted = surface.evaluate(0, u) + 1e-3 * surface.evaluate(0, u, "n")
    assert (surface.locate(lifted)[0] == -1).all()
    np.testing.assert_allclose(surface.locate(lifted, tolerance=0.01)[1], u, atol=1e-9)


def test_a_probe_gives_the_field_or_nan(cylinder):
    points = [[1.2, 1.6, 0.1], [0.9, 1.2, 0.5], [0.3, 0.4, 0.1]]
    np.testing.assert_allclose(cylinder.probe(points, "r"), [[2], [1.5], [np.nan]], rtol=1e-13)
    assert cylinder.probe([], "u").shape == (0, 3)
    plane = hcmap.read(CASES / "function.xml").calculate("e", "exact")
    assert plane.probe([0.3, 0.4], "e") == pytest.approx([0.25], abs=1e-14)
    with pytest.raises(hcmap.ArgumentError, match=r"shape \(n, 3\)"):
        cylinder.probe([[1, 1]], "r")
    with pytest.raises(hcmap.ArgumentError, match="tolerance"):
        cylinder.locate(points, -1)


def test_a_probe_reaches_the_curved_rim():
    points = np.outer([2, 1.5], [np.cos(0.3), np.sin(0.3)])
    radii = hcmap.read(CASES / "probe-annulus.xml").probe(points, "radius")
    np.testing.assert_allclose(radii, [[2], [1.5]], rtol=1e-12)


def test_an_extreme_between_all_vertices_is_found(box):
    model = box.calculate("d", "coords - vector(0.31, 0.62, 0.17)").calculate("b", "exp(-3 * d.d)")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        least, greatest = model.extrema("b")
    assert greatest.value == pytest.approx(1, abs=1e-9)
    assert 1 <= greatest.bound + 1e-15 <= 1 + 1e-9
    assert greatest.position == pytest.approx((0.31, 0.62, 0.17), abs=1e-4)
    assert least.position == least.parameters == (1, 0, 1)


@pytest.mark.parametrize(
    ("name", "field"), [("sphere-thb", "g"), ("circle-thb", "g"), ("vector-field", "u")]
)
def test_no_sample_passes_the_extrema(name, field):
    model = hcmap.read(reference(name))

    def value(u):
        values = model.evaluate(0, u, field)
        return values[..., 0] if values.shape[-1] == 1 else np.linalg.norm(values, axis=-1)

    least, greatest = model.extrema(field)
    samples = value(scatter(model, 0, 50000))
    assert least.bound <= samples.min()
    assert samples.max() <= greatest.bound + 1e-14
    for end in least, greatest:
        assert value(end.parameters) == pytest.approx(end.value, abs=1e-14)
        assert abs(end.bound - end.value) <= 1.01e-9 * (greatest.value - least.value)


def test_along_a_surface_it_says_what_it_proved(sphere):
    with pytest.warns(hcmap.SplineWarning, match="greatest value .* proved only"):
        _, greatest = sphere.calculate("hill", "f * (0.2 - f)").extrema("hill")
    assert 0.01 - 1e-6 < greatest.value <= 0.01 + 1e-16 <= greatest.bound < 0.015
