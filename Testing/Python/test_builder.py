"""Splines from arrays and from functions, and models of those."""

import pickle
import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import NAMES, ROOT, assert_same_splines, is_closed, reference, volume

import hcmap
from hcmap import Model, Spline

LINE = [0, 0, 1, 1]
SQUARE = {"degrees": 1, "knots": [LINE, LINE], "coefficients": [[0, 0], [1, 0], [0, 1], [1, 1]]}


def clamped(degree, breaks, repeats=1):
    return np.repeat(breaks, [degree + 1, *[repeats] * (len(breaks) - 2), degree + 1])


def random_map(rng, sizes, levels=3):
    mesh = hcmap.Map(sizes)
    for level in range(levels - 1):
        cells = mesh.leaves(level)
        mesh.refine(level, cells[rng.random(len(cells)) < 0.7])
    return mesh


def random_spline(rng, **space):
    count = len(Spline.fit(lambda u: u, **space).coefficients)
    return Spline(coefficients=rng.normal(size=(count, 2)), **space)


@pytest.mark.filterwarnings("ignore::hcmap.SplineWarning")
@pytest.mark.parametrize("name", [name for name in NAMES if name != "paper3"])
def test_a_model_of_arrays_equals_the_files_bit_for_bit(name):
    read = hcmap.read(reference(name))

    def anew(field):
        return pickle.loads(pickle.dumps(read.splines(field)))

    built = Model.from_splines(anew(None), {field: anew(field) for field in read.field_names})
    assert_same_splines(read, built)
    assert built.bounds == read.bounds
    assert_array_equal(built.map.darts(), read.map.darts())
    field = read.field_names[0]
    value = np.mean(read.field_range(field))
    ours, theirs = (model.level_set(field, value, method="linear") for model in (built, read))
    assert_array_equal(ours.points, theirs.points)
    assert_array_equal(ours.connectivity, theirs.connectivity)


def test_hats_on_two_levels_have_the_values_worked_by_hand():
    space = {"degrees": 1, "knots": [0, 0, 1, 2, 2], "leaves": [[[0]], [[2], [3]]]}
    u = [0, 0.5, 1, 1.25, 1.5, 2]
    thb = Spline(coefficients=[1, 2, 10, 20], **space)
    assert_allclose(thb.evaluate(u).ravel(), [1, 1.5, 2, 6, 10, 20])
    hb = Spline(coefficients=[1, 2, 10, 20], truncated=False, **space)
    assert_allclose(hb.evaluate(u).ravel(), [1, 1.5, 2, 6.5, 11, 20])
    assert repr(hb) == "<hcmap.Spline: HB, degrees (1,), 2 levels, 4 functions of 1 components>"


def test_weights_make_a_circle():
    arc = Spline(2, [0, 0, 0, 1, 1, 1], [[1, 0], [1, 1], [0, 1]], [1, 0.5**0.5, 1])
    assert_allclose(np.linalg.norm(arc.evaluate(np.linspace(0, 1, 9)), axis=1), 1)
    assert Model.from_splines(arc).integrate() == pytest.approx(np.pi / 2, rel=1e-8)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"coefficients": np.zeros((5, 2))}, "5 coefficients, but its basis has 4"),
        ({"coefficients": np.zeros((3, 2))}, "3 coefficients, but its basis has 4"),
        ({"coefficients": np.zeros((2, 2, 2))}, "shape"),
        ({"coefficients": np.zeros((4, 0))}, "components"),
        ({"coefficients": [0, 1, np.nan, 3]}, "coefficient 3 is not finite"),
        ({"weights": [1, 1, 1]}, r"shape \(4,\)"),
        ({"weights": [1, 1, 0, 1]}, "weight 3 is not positive"),
        ({"knots": [LINE, [0, 1, 0.5, 1]]}, "the knots decrease"),
        ({"knots": [LINE, [0, 0, 1]]}, "too few knots"),
        ({"knots": [LINE] * 4}, "1 to 3 axes"),
        ({"degrees": [1, 1, 1]}, "3 degrees for 2"),
        ({"degrees": 99}, "beyond the limit"),
        ({"leaves": [[], [[0, 0]]]}, "hole"),
        ({"leaves": []}, "hole"),
        ({"leaves": [[[0, 0], [0, 0]]]}, "twice"),
        ({"leaves": [[[0, 1]]]}, r"\(0, 1\)"),
        ({"periodic": [2]}, "periodic axis"),
        ({"knots": None, "level_knots": [[LINE, LINE], [LINE, [0, 0, 2, 2]]]}, "do not nest"),
    ],
)
def test_bad_arrays_are_refused_with_the_cause(change, words):
    with pytest.raises(hcmap.Error, match=words):
        Spline(**{**SQUARE, **change})


def test_leaves_need_the_knots_of_their_level():
    with pytest.raises(ValueError, match="3 levels, and knots are given for 2"):
        levels = [[LINE], [[0, 0, 0.3, 1, 1]]]
        Spline(1, None, np.zeros(4), leaves=[[], [[0]], [[2], [3]]], level_knots=levels)


def test_splines_that_make_no_model_are_refused_by_name():
    square, line = Spline(**SQUARE), Spline(1, LINE, [0, 1])
    wide = Spline(**{**SQUARE, "knots": [LINE, [0, 0, 2, 2]]})
    for geometry, fields, words in [
        (square, {"f": line}, 'field "f" does not fit.*dimension is 1'),
        (square, {"f": wide}, r'field "f" does not fit.*\[0, 2\]'),
        (square, {"f": [square, square]}, "'f' has 2 patches"),
        (square, {"Level": square}, "own arrays"),
        (square, {"a\x01": square}, "control character"),
        ([square, line], {}, "patch 1 has the dimension 1"),
        (Spline(1, [LINE, LINE], [0, 1, 2, 3]), {}, "from 2 to 3 components"),
        (None, {}, "at least one spline"),
    ]:
        with pytest.raises(ValueError, match=words):
            Model.from_splines(geometry, fields)


def test_a_warning_names_no_line():
    ring = Spline(2, [0, 1, 2, 3, 5, 6, 9], np.eye(4)[:, :2], periodic=[0])
    with pytest.warns(hcmap.SplineWarning, match="^the spline: knots marked as periodic"):
        Model.from_splines(ring)


@pytest.mark.parametrize("seed", range(12))
def test_a_fit_reproduces_every_spline_of_its_space(seed):
    rng = np.random.default_rng(seed)
    dimension = 1 + seed % 3
    degrees = rng.integers(0 if seed > 5 else 1, 7 - dimension, dimension)
    knots = [
        clamped(p, np.cumsum(rng.uniform(1, 2, 5)), rng.integers(1, p + 2) if seed % 2 else 1)
        for p in degrees
    ]
    space = {"degrees": degrees, "knots": knots, "leaves": random_map(rng, [[4] * dimension])}
    spline = random_spline(rng, **space)
    fitted = Spline.fit(spline.evaluate, **space)
    assert_allclose(fitted.coefficients, spline.coefficients, atol=1e-10)


def test_a_fit_reproduces_periodic_splines_and_thirds():
    rng = np.random.default_rng(0)
    thirds = [[clamped(2, np.arange(2 * 3**level + 1) / 3**level)] * 2 for level in range(3)]
    for space in (
        {"knots": [np.arange(-2, 8), clamped(2, range(4))], "periodic": [0]},
        {"level_knots": thirds},
    ):
        sizes = [[5, 3]] if "knots" in space else [[2, 2], [6, 6], [18, 18]]
        space |= {"degrees": 2, "leaves": random_map(rng, sizes)}
        spline = random_spline(rng, **space)
        fitted = Spline.fit(spline.evaluate, **space)
        assert_allclose(fitted.coefficients, spline.coefficients, atol=1e-11)


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_a_fit_converges_at_the_full_order(degree):
    def wave(u):
        return np.sin(3 * u[:, 0]) * np.exp(u[:, 1])

    u = np.random.default_rng(0).random((2000, 2))
    fits = [Spline.fit(wave, degree, [clamped(degree, np.linspace(0, 1, n))] * 2) for n in (9, 17)]
    coarse, fine = (np.abs(fit.evaluate(u).ravel() - wave(u)).max() for fit in fits)
    assert np.log2(coarse / fine) > degree + 0.7


def test_patches_that_are_fitted_apart_meet_and_bound_a_ball():
    def bent(u):
        return u + 0.05 * np.sin(3 * np.roll(u, 1, axis=1))

    sides = [clamped(3, np.linspace(low, low + 1, 5)) for low in (-1, 0)]
    whole = clamped(3, np.linspace(-1, 1, 9))
    spaces = [(3, [side, whole, whole]) for side in sides]
    shape = [Spline.fit(bent, *space) for space in spaces]
    field = [Spline.fit(lambda u: (bent(u) ** 2).sum(axis=1), *space) for space in spaces]
    model = Model.from_splines(shape, {"f": field})
    assert [(seam.kind, seam.glued) for seam in model.seams] == [("matching", True)]
    ball = model.level_set("f", 0.25, cap="below", tolerance=1e-4)
    assert is_closed(ball.triangles)
    assert volume(ball) == pytest.approx(np.pi / 6, rel=5e-3)


def test_a_function_that_misbehaves_is_told_so():
    calls = []

    def fails_later(u):
        calls.append(u)
        return u[:, 0] + 1 / (2 - len(calls))

    with pytest.raises(ZeroDivisionError):
        Spline.fit(fails_later, 1, [LINE])
    with pytest.raises(ValueError, match="a row for each"):
        Spline.fit(lambda u: u.T, 1, [LINE, LINE])
    with pytest.raises(ValueError, match=r"not finite at the parameters \(0,"):
        Spline.fit(lambda u: np.where(u > 0, u, np.inf), 1, [LINE])


def test_components_have_names():
    model = Model.from_splines(Spline(**SQUARE), {"v": Spline(1, [LINE, LINE], [[1, 2]] * 4)})
    assert model.field_range("v", "y") == model.field_range("v", 1) == pytest.approx((2, 2))
    assert model.extrema("v", "X")[0].value == pytest.approx(1)
    with pytest.raises(ValueError, match="no component 2"):
        model.field_range("v", "z")


def test_the_example_puts_its_solid_on_the_function(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gyroid = runpy.run_path(str(ROOT / "Examples" / "fit_a_function.py"), run_name="__main__")[
        "gyroid"
    ]
    corners = np.fromfile("gyroid.stl", "(4,3)<f4,<u2", offset=84)["f0"][:, 1:]
    assert np.quantile(np.abs(gyroid(corners[:, 0].astype(float))), 0.99) < 0.005
    assert hcmap.read("gyroid.xml.gz").field_names == ["f"]
