"""The default mesh spends its cells where the error is."""

import numpy as np
import pytest
from samples import CASES, reference

import hcmap

pytestmark = pytest.mark.filterwarnings("error")

BUMP = "exp(-2000 * ((coordsX - 0.3)^2 + (coordsY - 0.6)^2))"


@pytest.fixture(scope="module")
def bump():
    return hcmap.read(CASES / "function.xml").calculate("bump", BUMP)


def cells_of(mesh):
    return np.split(mesh.connectivity, mesh.offsets[1:-1])


def error_of(mesh, model, field):
    """In the middles of the cells, as a share of the field's range."""
    sizes = np.diff(mesh.offsets)[:, None]

    def middles(values):
        return np.add.reduceat(values[mesh.connectivity], mesh.offsets[:-1]) / sizes

    truth = model.probe(middles(mesh.points), field)
    return abs(middles(mesh.point_data[field][:, None]) - truth).max() / np.ptp(truth)


def open_length(*meshes):
    edges = {}
    for mesh in meshes:
        for cell in cells_of(mesh):
            corners = [tuple(point) for point in mesh.points[cell].tolist()]
            for a, b in zip(corners, corners[1:] + corners[:1]):
                if edges.pop((b, a), None) is None:
                    edges[a, b] = np.linalg.norm(np.subtract(a, b))
    return sum(edges.values())


@pytest.mark.parametrize("accuracy", [2e-2, 2e-3])
def test_a_narrow_bump_is_resolved_with_few_cells(bump, accuracy):
    mesh = bump.mesh(accuracy=accuracy)
    assert error_of(mesh, bump, "bump") <= mesh.field_data["AccuracyReached"][0] <= accuracy
    assert open_length(mesh) == pytest.approx(4)
    even = bump.mesh(subdivisions=int(np.sqrt(3 * len(mesh.cell_types))))
    assert error_of(even, bump, "bump") > error_of(mesh, bump, "bump")


def test_the_budget_holds_and_a_bad_miss_is_told(bump):
    with pytest.warns(hcmap.SplineWarning, match="off by .* raise CellBudget"):
        mesh = bump.mesh(accuracy=1e-4, cell_budget=600)
    assert 300 < len(mesh.cell_types) <= 600
    assert 1e-3 < error_of(mesh, bump, "bump") <= mesh.field_data["AccuracyReached"][0]


def test_pieces_share_one_refinement(bump):
    model = hcmap.read(reference("circle-thb")).calculate("bump", BUMP)
    pieces = [model.mesh(piece=i, piece_count=3) for i in range(3)]
    whole = model.mesh()
    assert sum(len(piece.cell_types) for piece in pieces) == len(whole.cell_types)
    assert open_length(*pieces) == pytest.approx(8)


@pytest.mark.parametrize("name", ["seam-A-unnested", "seam-B-two-on-one", "seam-C-reparametrised"])
def test_a_refined_boundary_is_closed_across_seams(name):
    model = hcmap.read(CASES / f"{name}.xml")
    model = model.calculate("ridge", "exp(-50 * (coordsY - 0.4 * coordsX - 0.1 * coordsZ)^2)")
    mesh = model.mesh("boundary", accuracy=2e-2)
    assert open_length(mesh) == pytest.approx(open_length(model.mesh("boundary", 16)), rel=1e-2)


def test_bad_settings_are_refused(bump):
    for settings in {"accuracy": 0}, {"accuracy": np.nan}, {"cell_budget": -1}:
        with pytest.raises(hcmap.ArgumentError, match=r"accuracy|budget"):
            bump.mesh(**settings)
