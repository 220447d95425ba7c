"""The other converters, and the files that we write, against each package's own values."""

import numpy as np
import pygismo
import pytest
import scipy.interpolate
import splinepy
import splipy.surface_factory
import splipy.volume_factory
from numpy.testing import assert_allclose
from pantr import bspline, grid
from samples import CASES, NAMES, random_parameters, reference

import hcmap
from hcmap import Model, Spline

pytestmark = pytest.mark.filterwarnings("error::hcmap.SplineWarning")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def assert_same(spline, evaluate):
    u = random_parameters(Model.from_splines(None, {"f": spline}), 0)
    assert_allclose(spline.evaluate(u), np.reshape(evaluate(u), (len(u), -1)), atol=1e-10, rtol=0)


def test_scipy(rng):
    knots = (np.r_[0, 0, 0:4, 3, 3.0], np.r_[0, 0:3, 2.0], np.arange(10.0))
    for shape in (5, 3, 6), (5, 3, 6, 2):
        volume = scipy.interpolate.NdBSpline(knots, rng.normal(size=shape), (2, 1, 3))
        assert_same(Spline.from_scipy(volume), volume)
    x = np.linspace(0, 2 * np.pi, 9)
    circle = np.column_stack([np.cos(x), np.sin(x)])
    loop = scipy.interpolate.make_interp_spline(x, circle, bc_type="periodic")
    assert_same(Spline.from_scipy(loop), loop)
    assert [seam.glued for seam in Model.from_splines(Spline.from_scipy(loop)).seams] == [True]
    for tck in scipy.interpolate.splrep(x, x**4), scipy.interpolate.splprep(circle.T)[0]:
        values = lambda u, tck=tck: np.transpose(scipy.interpolate.splev(u[:, 0], tck))  # noqa: E731
        assert_same(Spline.from_scipy(tck), values)


def test_splinepy(rng):
    bezier = splinepy.Bezier([2, 1], rng.random((6, 3)))
    rational = splinepy.RationalBezier([2, 1], rng.random((6, 2)), 1 + rng.random(6))
    for spline in bezier, bezier.bspline, rational, splinepy.helpme.create.torus(2, 0.5):
        assert_same(Spline.from_splinepy(spline), spline.evaluate)
    with pytest.raises(TypeError, match="one patch of splinepy, not Multipatch"):
        Spline.from_splinepy(splinepy.Multipatch([bezier]))


def test_splipy():
    shapes = splipy.surface_factory.torus(), splipy.volume_factory.cylinder().refine(1, 2, 0)
    for shape in *shapes, shapes[0].const_par_curve(1.0, 0):
        assert_same(Spline.from_splipy(shape), lambda u, s=shape: [s(*point) for point in u])


@pytest.mark.parametrize(
    ("factor", "options"), [(2, {}), (2, {"truncate": False}), ((3, 2), {}), (2, {"regularity": 0})]
)
def test_pantr_hierarchies(rng, factor, options):
    root = bspline.create_uniform_space([2, 3], [4, 5])
    cells = grid.hierarchical_grid(grid.tensor_product_grid(root), factor)
    cells.refine(0, [0, 1], [3, 5])
    cells.refine(1, [1, 3], [5, 9])
    space = bspline.THBSplineSpace(root, cells, **options)
    spline = bspline.THBSpline(space, rng.normal(size=(space.num_total_basis, 2)))
    assert_same(Spline.from_pantr(spline), spline.evaluate)


@pytest.mark.parametrize("rational", [False, True])
def test_pantr_tensors(rng, rational):
    space = bspline.create_uniform_space([2, 3], [4, 5], periodic=[True, False])
    spline = bspline.Bspline(space, 1 + rng.random((*space.num_basis, 3)), rational)
    assert_same(Spline.from_pantr(spline), spline.evaluate)


def labelled(path, label):
    patches = pygismo.core.gsMultiPatch()
    pygismo.io.gsFileData(str(path)).getLabel(label, patches)
    return patches


def assert_gismo_agrees(model, field, patches):
    assert patches.nPatches() == model.patch_count
    for patch in range(model.patch_count):
        u = random_parameters(model, patch)
        truth = patches.patch(patch).eval(u.T).T
        assert_allclose(model.evaluate(patch, u, field), truth, atol=1e-10, rtol=0)


@pytest.mark.parametrize("name", [name for name in NAMES if name != "paper3"])
def test_pygismo_reads_what_we_write_and_hands_it_back(name, tmp_path):
    model = Model(reference(name))
    model.save(tmp_path / "saved.xml.gz")
    shape = labelled(tmp_path / "saved.xml.gz", "geometry")
    fields = {field: labelled(tmp_path / "saved.xml.gz", field) for field in model.field_names}
    back = hcmap.from_pygismo(shape, fields)
    for field, patches in {None: shape, **fields}.items():
        assert_gismo_agrees(model, field, patches)
        assert_gismo_agrees(back, field, patches)
    assert [(seam.kind, seam.glued) for seam in back.seams] == [
        (s.kind, s.glued) for s in model.seams
    ]


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize("refined", [False, True])
@pytest.mark.parametrize("rational", [False, True])
def test_pygismo_reads_each_type(rng, tmp_path, dimension, refined, rational):
    cells = hcmap.Map([[2] * dimension])
    cells.refine(0, [[0] * dimension] if refined else [])
    space = {"degrees": 2, "knots": [[0, 0, 0, 1, 3, 3, 3]] * dimension, "leaves": cells}
    points = Spline.fit(lambda u: u, **space).coefficients
    weights = 1 + rng.random(len(points)) / 9 if rational else None
    model = Model.from_splines(Spline(coefficients=points, weights=weights, **space))
    model.save(tmp_path / "saved.xml")
    shape = labelled(tmp_path / "saved.xml", "geometry")
    assert_gismo_agrees(model, None, shape)
    assert_gismo_agrees(hcmap.from_pygismo(shape.patch(0)), None, shape)


@pytest.mark.parametrize("path", [CASES / "seam-A-nested.xml", CASES / "thick-cylinder.xml"])
def test_splinepy_reads_the_tensor_splines_that_we_write(path, tmp_path):
    model = Model(path)
    model.save(tmp_path / "saved.xml", fields=[])
    patches = splinepy.io.gismo.load(str(tmp_path / "saved.xml"), load_options=False).patches
    assert len(patches) == model.patch_count
    for patch, spline in enumerate(patches):
        u = random_parameters(model, patch)
        assert_allclose(model.evaluate(patch, u), spline.evaluate(u), atol=1e-10)


def test_a_least_squares_fit_that_pygismo_has_solved(rng):
    knots = pygismo.nurbs.gsKnotVector([0, 0, 0, 0.25, 0.5, 0.75, 1, 1, 1], 2)
    basis = pygismo.hsplines.gsTHBSplineBasis2(pygismo.nurbs.gsTensorBSplineBasis2(knots, knots))
    basis.refineElements([2, 0, 0, 8, 8])
    u = rng.random((2, 4000))
    fitting = pygismo.modelling.gsFitting(u, np.vstack([u, np.exp(-9 * u[0] - 9 * u[1])]), basis)
    fitting.compute(0.0)
    model = hcmap.from_pygismo(fitting.result())
    assert model.elements_per_level == [12, 0, 64]
    assert_allclose(model.evaluate(0, u.T), fitting.result().eval(u).T, atol=1e-10, rtol=0)
