"""from_nutils, against Nutils' own values."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from nutils import function, mesh

import hcmap

pytestmark = pytest.mark.filterwarnings("error::hcmap.SplineWarning")


def refined(topo, levels=2):
    rng = np.random.default_rng(1)
    for _ in range(levels):
        topo = topo.refined_by(np.flatnonzero(rng.random(len(topo)) < 0.45))
    return topo


def random_field(basis, *shape):
    return np.random.default_rng(2).normal(size=(*shape, len(basis))) @ basis


def assert_same(model, topo, geom, field, name="u"):
    x, truth = topo.sample("gauss", 2).eval([geom, field])
    values = model.probe(x.reshape(len(x), -1), name, tolerance=1e-13)
    assert_allclose(values, truth.reshape(len(x), -1), atol=1e-10, rtol=0)
    assert sum(model.elements_per_level) == len(topo)


@pytest.mark.parametrize(
    ("shape", "kind", "degree", "options"),
    [
        ([5], "th-spline", 4, {}),
        ([4, 3], "th-spline", 2, {}),
        ([3, 4], "h-spline", (3, 2), {}),
        ([3, 3], "h-std", 2, {}),
        ([3, 3], "th-spline", 3, {"continuity": 1}),
        ([2, 3], "discont", 1, {}),
        ([2, 3, 2], "th-spline", 2, {}),
    ],
)
def test_hierarchical_bases_on_uneven_meshes(shape, kind, degree, options):
    topo, geom = mesh.rectilinear([np.linspace(1, 2, n + 1) ** 2 for n in shape])
    topo = refined(topo, 1 if len(shape) == 3 else 2)
    u = random_field(topo.basis(kind, degree=degree, **options), 2)
    model = hcmap.from_nutils(topo, geom, {"u": u}, degree)
    assert_same(model, topo, geom, u)
    assert_allclose(
        model.evaluate(0, np.eye(len(shape)))[0], [(1 + 1 / shape[0]) ** 2, 1, 1][: len(shape)]
    )


def test_a_line_with_a_scalar_for_its_geometry():
    topo, x = mesh.line(4)
    assert_same(hcmap.from_nutils(topo, x, {"u": x**2}), topo, x, x**2)


def test_a_periodic_ring_is_closed_and_its_error_is_told():
    topo, (r, turn) = mesh.rectilinear([np.linspace(1, 2, 3), np.linspace(0, 1, 7)], periodic=[1])
    topo = refined(topo)
    geom = r * np.stack([np.cos(2 * np.pi * turn), np.sin(2 * np.pi * turn)])
    u = random_field(topo.basis("th-spline", degree=2))
    with pytest.warns(
        hcmap.SplineWarning, match=r"the geometry .* off by about \d.\de-0[67]"
    ) as told:
        model = hcmap.from_nutils(topo, geom, {"u": u})
    assert len(told) == 1
    assert [seam.glued for seam in model.seams] == [True]
    assert model.integrate() == pytest.approx(3 * np.pi, rel=1e-5)
    parameters, truth = topo.sample("gauss", 2).eval([np.stack([2 * r - 2, 6 * turn]), u])
    assert_allclose(model.evaluate(0, parameters, "u").ravel(), truth, atol=1e-10)


def test_a_deformed_geometry_is_exact():
    topo, geom = mesh.rectilinear([3, 2])
    topo = refined(topo.withboundary(wall="left"))
    u = random_field(topo.basis("th-spline", degree=2), 2)
    assert_same(hcmap.from_nutils(topo, geom + u / 100, {"u": u}), topo, geom + u / 100, u)


def test_what_is_no_spline_or_no_grid_is_named():
    topo, geom = mesh.rectilinear([3, 2])
    with pytest.warns(hcmap.SplineWarning, match=r'the field "u" .*degree'):
        hcmap.from_nutils(topo, geom, {"u": geom[0] ** 3})
    with pytest.raises(ValueError, match="value of lhs"):
        hcmap.from_nutils(topo, geom, {"u": function.dotarg("lhs", topo.basis("std", degree=1))})
    for other, shape in mesh.unitsquare(2, "triangle"), (topo.trim(geom[0] - 0.5, 1), geom):
        with pytest.raises(ValueError, match=r"mesh\.rectilinear"):
            hcmap.from_nutils(other, shape)


def test_the_l_shape_that_the_example_solves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    example = Path(__file__).parents[2] / "Examples" / "nutils_l_shape.py"
    made = runpy.run_path(str(example), run_name="example")
    topo, geom, u, arguments = made["solve"](3)
    model = made["draw"](topo, geom, u, arguments)
    assert_same(model, topo, geom, function.replace_arguments(u, arguments))
    assert (model.patch_count, len(model.elements_per_level)) == (3, 4)
    curves = model.level_set("u", [0.04, 0.08, 0.12])
    assert set(np.bincount(curves.lines.ravel())) == {2}
    assert (tmp_path / "l_shape.png").stat().st_size > 10_000
