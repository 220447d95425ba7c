"""Work that is skipped must not change a result: far components, and seams that plainly match."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from samples import is_closed, reference

import hcmap
from hcmap import Model, Spline

CORNERS = np.array([(x, y, z) for z in (0, 1) for y in (0, 1) for x in (0, 1)], float)


def knots(degree, spans):
    return np.clip(np.arange(-degree, spans + degree + 1) / spans, 0, 1)


def box(corners):
    return Spline(1, [[0, 0, 1, 1]] * 3, corners)


def balls(x):
    """One round the middle of each cube of side 1/4, each of its own size."""
    return -np.cos(8 * np.pi * x + 0.1).sum(axis=1) + 0.2 * x @ [1, 0.3, 0.1]


@pytest.fixture(scope="module", params=["tensor", "hierarchical"])
def many(request):
    if request.param == "tensor":
        field = Spline.fit(balls, 2, [knots(2, 40)] * 3)
    else:
        mesh = hcmap.Map([(2, 2, 2)])
        for level in range(4):
            mesh.refine(level, mesh.leaves(level))
        field = Spline.fit(balls, 2, [knots(2, 2)] * 3, mesh)
    return Model.from_splines([box(CORNERS)], {"f": [field]})


def corners_of(surface, chosen=slice(None)):
    return sorted(map(bytes, surface.points[surface.triangles[chosen]].reshape(-1, 9)))


@pytest.mark.parametrize("cap", [None, "above"])
@pytest.mark.parametrize("method", ["linear", "exact"])
def test_a_seed_traces_little_but_the_nearest_of_many_components(many, method, cap):
    whole = many.level_set("f", 2.2, method, 3e-3, cap)
    cubes = np.floor(4 * whole.points[whole.triangles[:, 0]])
    for seed in np.random.default_rng(1).uniform(-0.2, 1.2, (6, 3)):
        one = many.level_set("f", 2.2, method, 3e-3, cap, seed=seed)
        nearest = whole.points[np.linalg.norm(whole.points - seed, axis=1).argmin()]
        assert corners_of(one) == corners_of(whole, (cubes == np.floor(4 * nearest)).all(axis=1))
        work = [surface.field_data["FieldEvaluations"][0] for surface in (one, whole)]
        assert work[0] < work[1] / 8


def test_a_seed_passes_over_cells_that_only_seemed_to_be_crossed():
    coefficients = np.zeros(40)
    coefficients[2:30:4], coefficients[35] = 1, 3
    spans = knots(3, 37)
    field = Spline(3, [spans, [0] * 4 + [1] * 4], np.tile(coefficients, 4))
    square = Spline(1, [[0, 0, 1, 1]] * 2, CORNERS[:4, :2])
    model = Model.from_splines([square], {"f": [field]})
    # The small peaks reach 2/3, which their bounds cannot tell from a little more.
    line = model.level_set("f", 2 / 3 + 1e-8, seed=(0, 0.5, 0))
    assert line.points[:, 0].min() == pytest.approx(
        model.level_set("f", 2 / 3 + 1e-8).points[:, 0].min()
    )
    assert line.points[:, 0].min() > 0.8


@pytest.mark.parametrize("spans", [6, 7])
def test_a_seed_follows_its_component_across_a_seam(spans):
    shift = np.array([1, 0, 0])

    def ball(offset, count):
        def value(u):
            return ((u + offset - [1.02, 0.5, 0.5]) ** 2).sum(axis=1)

        return Spline.fit(value, 2, [knots(2, count)] * 3)

    model = Model.from_splines(
        [box(CORNERS), box(CORNERS + shift)], {"f": [ball(0, 6), ball(shift, spans)]}
    )
    one = model.level_set("f", 0.1, seed=(0, 0.5, 0.5))
    assert is_closed(one.triangles)
    assert corners_of(one) == corners_of(model.level_set("f", 0.1))


@pytest.mark.parametrize("truncated", [True, False])
def test_a_jump_is_found_whichever_coefficient_makes_it(truncated):
    """The second patch is the first mirrored in their seam, so equal coefficients match."""
    mesh = hcmap.Map([(2, 3)])
    mesh.refine(0, [(1, 0), (1, 1)])
    mesh.refine(1, [(3, 0), (3, 1), (3, 2)])
    space = {"degrees": 2, "knots": [knots(2, 2), knots(2, 3)], "leaves": mesh}
    count = len(Spline.fit(lambda u: u, **space).coefficients)
    values = np.random.default_rng(2).normal(size=count)
    square = CORNERS[:4, :2]
    shape = [Spline(1, [[0, 0, 1, 1]] * 2, x) for x in (square, [2, 0] + square * [-1, 1])]
    seam = np.column_stack([np.ones(50), np.linspace(0, 1, 50)])
    found = []
    for change in 0.5 * np.eye(count):
        fields = [
            Spline(coefficients=c, truncated=truncated, **space) for c in (values, values + change)
        ]
        line = Model.from_splines(shape, {"f": fields}).level_set("f", 0, "linear")
        found.append("Jump" in line.cell_data)
        assert found[-1] == (abs(fields[0].evaluate(seam) - fields[1].evaluate(seam)).max() > 1e-9)
    assert 0 < sum(found) < count


def test_threads_fill_a_fresh_model_together():
    def work(model, value):
        return model.level_set("f", value, "linear").points

    values = [0.15, 0.151, 0.149, 0.15]
    shared, alone = (hcmap.read(reference("paper3")) for _ in range(2))
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda value: work(shared, value), values))
    for value, points in zip(values, together):
        assert_array_equal(points, work(alone, value))
