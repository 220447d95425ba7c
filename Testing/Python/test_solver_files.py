"""Results as solvers save them: each shows the right thing, or says why it may not."""

import gzip
import os
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import CASES, NAMES, ROOT, geometry, reference, write

import hcmap

SQUARE = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
LINE = '<Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>'
BASIS = f'<Basis type="TensorBSplineBasis2" id="0">{LINE * 2}</Basis>'


def check_warning(warnings, *parts):
    """There must be one with all the parts, or none if there are no parts."""
    assert len(warnings) == bool(parts), warnings
    assert [part for part in parts if part not in warnings[0]] == [], warnings


def count_ends(curve):
    return np.count_nonzero(np.bincount(curve.lines.ravel()) == 1)


def matrix(table, tag="Matrix", **attributes):
    attributes = {"rows": len(table), "cols": np.size(table[0]), **attributes}
    named = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f"<{tag}{named}>{' '.join(map(str, np.ravel(table)))}</{tag}>\n"


@pytest.mark.parametrize(
    ("names", "fields", "parts"),
    [
        ("part-left part-right", ["part-right"], ["more of the shape", "set Geometry"]),
        ("unlisted-patch", ["unlisted-patch"], [":10:", "no MultiPatch lists"]),
        ("shell-and-beam", [], [":10:", 'left out: "shell-and-beam_1"', "set Geometry"]),
        ("series/displacement_0", ["displacement"], ["parameter domain", "ExtraFiles (beam.xml"]),
        ("series/displacement_0 series/beam", ["displacement"], []),
        ("stray-interface-row", ["f"], [":17:", "the id 57", '"0 4 57 3"']),
        ("bad-interface-row", ["f"], [":36:", '"2 2 3 1"', "not a permutation"]),
        ("../untidy/patch-out-of-range", [], [":23:", '"12 4"']),
        ("../untidy/axes-not-permuted", [], [":21:", '"10 4 11 3"']),
        ("wrong-sides", ["f"], [":17:", "patches 0 and 1", "correct or delete"]),
        ("empty-id", ["f"], []),
        ("no-space-attribute", ["f"], []),
        ("bracket-in-attribute", ["f"], []),
        ("all-boundary", ["f"], []),
        ("contact", ["slip"], []),
        ("mapped", [], []),
        ("basis-and-matrix", ["solution"], []),
        ("timed/times", ["T", "geometry", "T_2", "geometry_2", "T_3"], []),
    ],
)
def test_each_case_has_its_fields_and_its_warning(names, fields, parts):
    model = hcmap.Model(*(CASES / f"{name}.xml" for name in names.split()))
    assert model.field_names == fields
    check_warning(model.warnings, *parts)


@pytest.mark.parametrize(
    "name",
    [
        *("all-boundary", "wrong-sides", "stray-interface-row"),
        *("empty-id", "no-space-attribute", "bracket-in-attribute"),
    ],
)
def test_two_squares_are_glued(name):
    assert count_ends(hcmap.Model(CASES / f"{name}.xml").level_set("f", 0.4)) == 2


def test_a_loose_patch_that_may_be_a_field_says_how_to_tell(tmp_path):
    _overlap, doubt = hcmap.Model(CASES / "loose-pair.xml").warnings
    check_warning([doubt], ":25:", "patch 1", "may be a field", 'label="geometry"')
    text = (CASES / "loose-pair.xml").read_text()
    (tmp_path / "a.xml").write_text(text.replace('id="0"', 'label="geometry"'))
    model = hcmap.Model(tmp_path / "a.xml")
    assert (model.patch_count, model.field_names, model.warnings) == (1, ["a"], [])


def test_a_contact_is_not_glued():
    assert len(hcmap.read(CASES / "contact.xml").mesh(subdivisions=1).points) == 8


def test_a_surplus_in_a_hierarchical_spline_is_likely_wrong():
    surplus, _ = hcmap.Model(CASES / "elevated.xml").warnings
    check_warning([surplus], ":18:", "37 coefficients for 30 functions", "likely wrong")


@pytest.mark.parametrize(
    ("name", "patches"), [("4p_square", 4), ("L_shape_45p", 45), ("solarpanel", 768)]
)
def test_real_files_are_glued_wherever_their_sides_meet(name, patches):
    folder = os.environ.get("HCMAP_EXTRA_DATA") or pytest.skip("HCMAP_EXTRA_DATA is not set")
    model = hcmap.Model(Path(folder, "field", "real", f"{name}.xml"))
    points = model.mesh("elements").points
    assert model.patch_count == patches
    assert len(np.unique(np.round(points / np.abs(points).max(), 7), axis=0)) == len(points)


FOLDED = [[0, 0], [1, 0], [1, 1], [0, 1]]
CLAMPED = [[0, 0], [1, 0], [0, 0], [1, 1]]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Solution12", SQUARE),
        ("beam_displacement", SQUARE),
        ("velocity_3", SQUARE),
        ("deformed", SQUARE),
        ("b", 0 * SQUARE),
        ("b", 0 * SQUARE + 0.1),
        ("b", FOLDED),
        ("b", CLAMPED),
    ],
)
def test_evidence_goes_before_order(tmp_path, order, name, values):
    files = [
        write(tmp_path / "a.xml", geometry(20 * SQUARE)),
        write(tmp_path / f"{name}.xml", geometry(values)),
    ]
    model = hcmap.Model(*files[::order])
    assert model.bounds[:2] == (0, 20)
    check_warning(model.warnings)


def test_patches_that_meet_go_before_those_that_do_not(tmp_path):
    apart = write(tmp_path / "a.xml", geometry(SQUARE), geometry(SQUARE + 3))
    joined = write(tmp_path / "b.xml", geometry(SQUARE), geometry(SQUARE + np.array([1, 0])))
    assert hcmap.Model(apart, joined).geometry_name == "b"


def test_naming_the_geometry_settles_a_guess():
    model = hcmap.Model(CASES / "part-left.xml", CASES / "part-right.xml", geometry="part-right")
    assert model.bounds[:2] == (1, 2)
    check_warning(model.warnings)


def test_a_lone_shape_that_looks_like_a_field_is_doubted(tmp_path):
    check_warning(hcmap.Model(write(tmp_path / "a.xml", geometry(FOLDED))).warnings, "Jacobian")
    write(tmp_path / "a.xml", geometry(SQUARE))
    model = hcmap.Model(write(tmp_path / "solution.xml", geometry(SQUARE)))
    check_warning(model.warnings, "by its name", "ExtraFiles (a.xml")
    check_warning(
        hcmap.Model(write(tmp_path / "a.xml", geometry(FOLDED, label="geometry"))).warnings
    )


def test_loose_patches_are_told_apart_by_a_label_and_not_by_distance(tmp_path):
    path = write(tmp_path / "a.xml", geometry(SQUARE / 9, label="displacement"), geometry(SQUARE))
    assert (hcmap.read(path).field_names, hcmap.read(path).bounds[1]) == (["displacement"], 1)
    model = hcmap.Model(write(path, geometry(SQUARE), geometry(SQUARE + 3)))
    assert (model.patch_count, model.warnings) == (2, [])


def test_a_matrix_on_a_basis_is_a_field_or_the_shape():
    mesh = hcmap.read(CASES / "basis-and-matrix.xml").mesh()
    assert_allclose(mesh.point_data["solution"], mesh.points.sum(axis=1) / 10)
    assert hcmap.read(CASES / "mapped.xml").bounds == (0, 10, 0, 10, 0, 0)


@pytest.mark.parametrize("name", ["circle-thb", "multipatch3d", "annulus-nurbs"])
def test_a_matrix_on_hierarchical_bases_equals_the_spline(tmp_path, name):
    text = reference(name).read_text()
    first, last = map(int, re.search(r'label="f".*?>(\d+) (\d+)<', text, re.S).groups())
    bases, values = [], []
    for number in range(first, last + 1):
        found = re.search(
            rf'<Geometry[^>]* id="{number}"[^>]*>\s*<Basis(.*?)<coefs.*?>(.*?)<', text, re.S
        )
        bases.append(f'<Basis id="{number}"{found[1]}')
        values += found[2].split()
    listing = f'<MultiBasis><patches type="id_range">{first} {last}</patches></MultiBasis>'
    extra = write(tmp_path / "copy.xml", *bases, listing, matrix(values))
    mesh = hcmap.read(reference(name), extra).mesh("elements")
    assert_array_equal(mesh.point_data["copy"], mesh.point_data["f"])


def test_a_mapped_spline_is_the_product(tmp_path):
    mapping = np.random.default_rng(1).random((8, 3))
    triples = [(i, j, mapping[i, j]) for i in range(8) for j in range(3)]
    values = np.array([[1.0], [-2], [5]])
    path = write(
        tmp_path / "a.xml",
        *(geometry(SQUARE), geometry(SQUARE + 3), BASIS, BASIS.replace('id="0"', 'id="1"')),
        '<MultiBasis><patches type="id_range">0 1</patches></MultiBasis>',
        matrix(triples, "SparseMatrix", rows=8, cols=3),
        matrix(values, label="w"),
    )
    model = hcmap.read(path)
    assert_allclose(
        [model.evaluate(patch, SQUARE, "w") for patch in (0, 1)],
        (mapping @ values).reshape(2, 4, 1),
    )


def test_a_matrix_that_fits_nothing_speaks_only_if_there_is_no_field(tmp_path):
    vector, shape = matrix([1, 2, 3]), geometry(SQUARE)
    parts = ":3:", "lacks its fixed unknowns", "save the solution as a MultiPatch"
    check_warning(hcmap.Model(write(tmp_path / "a.xml", shape, vector)).warnings, *parts)
    with_field = write(tmp_path / "a.xml", shape, geometry([1, 2, 3, 4]), vector)
    check_warning(hcmap.Model(with_field).warnings)
    for others in [], [with_field]:
        with pytest.raises(hcmap.Error, match=r"b\.xml:2: .*lacks its fixed unknowns"):
            hcmap.read(*others, write(tmp_path / "b.xml", vector))


def test_a_matrix_alone_takes_a_basis_from_another_file(tmp_path):
    shape = write(tmp_path / "a.xml", geometry(SQUARE))
    model = hcmap.read(write(tmp_path / "heat.xml", matrix([1, 2, 3, 4])), shape)
    assert model.evaluate(0, [0, 1], "heat") == 3


def test_a_matrix_neither_renames_nor_spoils_the_rest_of_its_file(tmp_path):
    rest = geometry(SQUARE, id=0), geometry([1, 2, 3, 4], id=1)
    assert hcmap.read(write(tmp_path / "a.xml", *rest, matrix([4, 3, 2, 1], id=2))).field_names == [
        "a",
        "a_2",
    ]
    model = hcmap.Model(write(tmp_path / "a.xml", *rest, matrix([4, 3, "nan", 1])))
    assert model.field_names == ["a"]
    check_warning(model.warnings, ":4:", '"nan"')


SAVED_AS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "tabs": lambda text: text.replace(" ", " \t").replace("=", " = ").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_the_cases_read_the_same_however_they_are_saved(tmp_path, save):
    def describe(path):
        try:
            steps = hcmap.read_series(path)
            model = steps[-1]
        except hcmap.Error as error:
            return str(error).replace(str(path.parent), "")
        mesh = model.mesh("elements")
        values = {name: array.tolist() for name, array in mesh.point_data.items()}
        warnings = [warning.replace(str(path.parent), "") for warning in model.warnings]
        return steps.times, mesh.points.tolist(), values, warnings

    names = [path.relative_to(CASES) for path in CASES.rglob("*.xml")]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(save((CASES / name).read_text()))
    with pytest.warns(hcmap.SplineWarning):
        assert [describe(tmp_path / name) for name in names] == [
            describe(CASES / name) for name in names
        ]


def test_a_vector_in_the_plane_also_comes_in_space(tmp_path):
    model = hcmap.read(CASES / "warp-2d.xml")
    for data in model.mesh(), model.wireframe(), model.level_set("displacement", 0.3):
        assert_allclose(data.point_data["displacement"], data.points[:, :2] * [0.5, 0.25])
        assert_allclose(data.point_data["displacement_3D"], data.points * [0.5, 0.25, 0])
    parts = geometry(SQUARE, label="geometry"), geometry(SQUARE, label="u")
    path = write(tmp_path / "a.xml", *parts, geometry([1, 2, 3, 4], label="u_3D"))
    shapes = {
        name: array.shape for name, array in hcmap.read(path).mesh("elements").point_data.items()
    }
    assert shapes == {"u": (4, 2), "u_3D": (4,), "u_3D_2": (4, 3)}


def test_single_precision_is_warned_of_for_a_solid_alone():
    model = hcmap.read(CASES / "far-away.xml")
    (name,) = model.field_names
    with pytest.warns(hcmap.SplineWarning, match="single precision.*Transform"):
        solid = model.level_set(name, 0.5, cap="above")
    a, b, c = solid.points.astype(np.float32).astype(float)[solid.triangles.T]
    check_warning(solid.warnings, f" {np.count_nonzero(~np.cross(b - a, c - a).any(axis=1))} of")
    check_warning(model.level_set(name, 0.5).warnings)


def write_density(path, values):
    line = f'<Basis><KnotVector degree="2" mode="uniform" csize="{len(values)}"/></Basis>'
    field = (
        f'<Geometry type="TensorBSpline3" label="density"><Basis>{line * 3}</Basis>'
        f'<coefs geoDim="1">{" ".join(map(str, values.ravel()))}</coefs></Geometry>'
    )
    return write(path, geometry(np.indices((2, 2, 2)).reshape(3, 8)[::-1].T, 3), field)


def test_a_mesh_that_the_budget_leaves_coarse_says_by_how_much(tmp_path):
    stripes = np.broadcast_to(np.arange(34) // 2 % 2, (34, 34, 34))
    model = hcmap.read(write_density(tmp_path / "a.xml", stripes))
    # Coefficients 0 0 1 give x^2 / 2 on an element, which is 1/8 from its chord.
    with pytest.warns(hcmap.SplineWarning, match='off by 1[23]% of the range of "density"'):
        check_warning(model.mesh().warnings, "raise CellBudget")
    check_warning(model.mesh("boundary").warnings)
    check_warning(model.mesh(subdivisions=1).warnings + model.mesh(fields=[]).warnings)
    ramp = np.broadcast_to(np.linspace(0, 1, 34), (34, 34, 34))
    check_warning(hcmap.read(write_density(tmp_path / "a.xml", ramp)).mesh().warnings)


@pytest.mark.parametrize("name", [name for name in NAMES if name != "unaligned2d"])
def test_a_tidy_file_gives_no_warning(name):
    model = hcmap.Model(reference(name))
    # The ripples of paper3 are too fine for the cell budget.
    check_warning(model.warnings + model.mesh(fields=[] if "paper3" in name else ["f"]).warnings)


def test_a_released_pickle_opens():
    released = pickle.loads((ROOT / "Data" / "released" / "0.1.pickle").read_bytes())
    fresh = hcmap.read(ROOT / "Data" / "small" / "corner.xml").level_set("f", 0, "linear")
    assert_array_equal(released.points[released.triangles], fresh.points[fresh.triangles])
    pytest.importorskip("vtkmodules")
    assert released.to_vtk().GetPointData().GetScalars().GetName() == "f"
