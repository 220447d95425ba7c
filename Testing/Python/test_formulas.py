"""The values of formulas, and what is said of bad ones."""

import gc
import json
import re

import numpy as np
import pytest
from samples import CASES, NAMES, ROOT, geometry, reference, write, write_box

import hcmap

GISMO = json.loads((ROOT / "Data/derivatives/gismo.json").read_text())


def inside(model, patch=0, count=20):
    low, high = np.transpose(model.domain(patch))
    return np.random.default_rng(patch).uniform(low, high, (count, model.dimension))


def values(model, formula, parameters, patch=0):
    return model.calculate("result", formula).evaluate(patch, parameters, "result")


def agree(found, wanted, tolerance=1e-9):
    wanted = np.broadcast_to(np.reshape(wanted, (-1, found.shape[1])), found.shape)
    np.testing.assert_allclose(found, wanted, rtol=tolerance, atol=tolerance)


@pytest.fixture(scope="module")
def cylinder():
    return hcmap.read(CASES / "thick-cylinder.xml")


@pytest.mark.parametrize("name", GISMO)
def test_derivatives_are_those_of_gismo(name):
    model = hcmap.Model(reference(name))
    model = model.calculate("first", "grad(g)").calculate("second", "grad(first)")
    for sample in GISMO[name]:
        for key in "first", "second":
            scale = np.abs(sample[key]).max()
            agree(model.evaluate(0, [sample["u"]], key) / scale, np.array(sample[key]) / scale)


@pytest.mark.parametrize("name", sorted(set(NAMES) - {"paper3", "surface-thb"}))
def test_derivatives_of_a_formula_on_any_patch(name):
    model = hcmap.Model(reference(name)).calculate("q", "sin(coordsX) * coordsY^2 + coordsZ^3")
    model = model.calculate("first", "grad(q)").calculate("second", "hessian(q)")
    for patch in range(model.patch_count):
        u = inside(model, patch)
        x, y, z = np.pad(model.evaluate(patch, u), ((0, 0), (0, 1))).T[:3]
        s, c, o = np.sin(x), np.cos(x), 0 * x
        agree(model.evaluate(patch, u, "first"), np.c_[c * y * y, 2 * s * y, 3 * z * z])
        second = np.c_[-s * y * y, 2 * c * y, o, 2 * c * y, 2 * s, o, o, o, 6 * z]
        agree(model.evaluate(patch, u, "second"), second)


def test_derivatives_on_a_surface_and_a_curve_are_tangential(tmp_path):
    surface = hcmap.read(reference("surface-thb"))
    u = inside(surface)
    normal = values(surface, "normal", u)
    along = [surface.evaluate(0, u + h) - surface.evaluate(0, u - h) for h in 1e-6 * np.eye(2)]
    across = np.cross(*along)
    agree(normal, across / np.linalg.norm(across, axis=1)[:, None], 1e-7)
    agree(values(surface, "jacobian", u), np.linalg.norm(across, axis=1) / 4e-12, 1e-7)
    agree(values(surface, "grad(coordsZ)", u), [0, 0, 1] - normal[:, 2:] * normal)
    agree(values(surface, "div(coords)", u), 2)
    agree(values(surface, "laplacian(coords) + div(normal) * normal", u), [0, 0, 0])

    line = hcmap.read(write(tmp_path / "line.xml", geometry([0, 0, 0, 3, 0, 4], 1)))
    agree(values(line, "grad(coordsX)", [[0.3]]), [0.36, 0, 0.48])
    agree(values(line, "jacobian", [[0.3]]), 5)


def test_the_jacobian_has_the_sign_of_the_patch(tmp_path):
    sheared = hcmap.read(write(tmp_path / "left.xml", geometry([0, 0, -2, 0, 3, 4, 1, 4])))
    agree(values(sheared, "jacobian", [[0.2, 0.7]]), -8)
    agree(values(sheared, "scaled_jacobian", [[0.2, 0.7]]), -0.8)
    agree(values(sheared, "parameters", [[0.2, 0.7]]), [0.2, 0.7, 0])
    agree(values(sheared, "grad(coordsX + 2 * coordsY)", [[0.2, 0.7]]), [1, 2, 0])


T = "vector(2, coordsX, 0, 1, 3, coordsY, coordsZ, 0, 4)"


def tensor(x, y, z):
    return np.array([[2, x, 0], [1, 3, y], [z, 0, 4]])


FORMULAS = {
    "-coordsX^2 + 2^3^2 / 4 * 1e-1": lambda x, y, z: -(x**2) + 12.8,
    "abs(-coordsX) + sqrt(coordsY) - exp(coordsZ)": lambda x, y, z: x + y**0.5 - np.exp(z),
    "ln(coordsX + 1) + log10(coordsY + 2)": lambda x, y, z: np.log(x + 1) + np.log10(y + 2),
    "tan(coordsZ) * cos(coordsX) + atan(coordsY)": lambda x, y, z: (
        np.tan(z) * np.cos(x) + np.arctan(y)
    ),
    "asin(coordsZ) - 2 * acos(coordsZ)": lambda x, y, z: np.arcsin(z) - 2 * np.arccos(z),
    "sinh(coordsX) * cosh(coordsY) + tanh(coordsZ)": lambda x, y, z: (
        np.sinh(x) * np.cosh(y) + np.tanh(z)
    ),
    "floor(3 * coordsX) + ceil(coordsY) + sign(-2)": lambda x, y, z: 3 * x // 1 - (-y // 1) - 1,
    "min(coordsX, coordsY, 1) + max(coordsX, 1)": lambda x, y, z: min(x, y, 1) + max(x, 1),
    "if(coordsX > 1 and coordsY <= 1, 3, coordsX^coordsY)": lambda x, y, z: (
        3 if x > 1 >= y else x**y
    ),
    "cross(coords, iHat) + 2 * norm(jHat + jHat)": lambda x, y, z: [0, z + 2, -y],
    'dot("coords", kHat) + mag(coords) + coords.jHat': lambda x, y, z: (
        z + y + np.linalg.norm([x, y, z])
    ),
    "curl(vector(-coordsY, coordsX, coordsX * coordsY))": lambda x, y, z: [x, -y, 2],
    "grad(vector(coordsY, 0, 2 * coordsX))": lambda x, y, z: [0, 1, 0, 0, 0, 0, 2, 0, 0],
    "laplacian(dot(coords, coords))": lambda x, y, z: 6,
    f"transpose({T}) * {T} + identity": lambda *p: tensor(*p).T @ tensor(*p) + np.eye(3),
    f"{T} * coords": lambda *p: tensor(*p) @ p,
    f"inverse({T})": lambda *p: np.linalg.inv(tensor(*p)),
    f"det({T}) + trace({T})": lambda *p: np.linalg.det(tensor(*p)) + 9,
    f"eigenvalues({T} + transpose({T}))": lambda *p: np.linalg.eigvalsh(tensor(*p) + tensor(*p).T)[
        ::-1
    ],
    "eigenvalues(coordsX * identity)": lambda x, y, z: [x, x, x],
    "strain(coordsY * iHat)": lambda *p: [0, 0.5, 0, 0.5, 0, 0, 0, 0, 0],
    "von_mises(coordsX * outer(iHat, iHat) + identity)": lambda x, y, z: x,
}


@pytest.mark.parametrize("formula", FORMULAS)
def test_the_language(cylinder, formula):
    u = inside(cylinder)
    wanted = [np.ravel(FORMULAS[formula](*p)) for p in cylinder.evaluate(0, u)]
    agree(values(cylinder, formula, u), wanted)


def test_the_stress_in_a_bent_beam():
    beam = hcmap.read(CASES / "bent-beam.xml")
    stress = "plane_stress" if beam.dimension == 2 else "stress"
    beam = beam.calculate("s", f"von_mises({stress}(u, 1000, 0.3))")
    for kind in "conforming", "elements", "boundary":
        mesh = beam.mesh(kind)
        agree(mesh.point_data["s"].reshape(-1, 1), abs(mesh.points[:, 1]))


def test_plane_strain_and_plane_stress(tmp_path):
    square = hcmap.read(write_box(tmp_path / "square.xml", 2))
    pulled = "(coordsX * iHat, 3, 0.25)"
    agree(values(square, f"stress{pulled}", [[0.5, 0.5]]), np.diag([3.6, 1.2, 1.2]).ravel())
    agree(values(square, f"plane_stress{pulled}", [[0.5, 0.5]]), np.diag([3.2, 0.8, 0]).ravel())


def test_a_files_function_is_no_field_until_it_is_used(tmp_path):
    model = hcmap.read(CASES / "function.xml")
    assert (model.field_names, model.function_names) == ([], ["exact", "function_1"])
    u = inside(model)
    agree(values(model, "exact - laplacian(exact)", u), (u**2).sum(axis=1) - 4)
    agree(values(model.warp("coords"), "exact", u), (u**2).sum(axis=1))

    square = geometry([0, 0, 1, 0, 0, 1, 1, 1])
    vector = '<Function type="FunctionExpr" id="3" dim="2"><c>sin(pi*x)</c><c>2y</c></Function>\n'
    broken = '<Function type="FunctionExpr" id="4" dim="2">x + t</Function>\n'
    model = hcmap.read(write(tmp_path / "exact.xml", square, vector, broken))
    agree(values(model, "function_3", [[0.5, 0.25]]), [1, 0.5, 0])
    with pytest.raises(hcmap.Error, match=r'exact.xml:4: at character 5 .* no name "t"'):
        model.calculate("e", "function_4")


def test_a_model_outlives_the_one_that_it_was_made_from(tmp_path):
    box = hcmap.read(write_box(tmp_path / "box.xml", label="my height"))
    twice = box.calculate("my height", '2 * "my height"')
    assert box.evaluate(0, [1, 1, 1], "my height") == 2
    del box
    last = twice.calculate("v", '"my height" * jHat').calculate("y", "v_Y + v_1")
    del twice
    gc.collect()
    assert last.field_names == ["my height", "v", "y"]
    assert last.evaluate(0, [1, 1, 1], "y") == 8


def test_where_there_is_no_value_one_warning_says_so(box):
    with pytest.warns(UserWarning, match='"root" has no value in places') as said:
        model = box.calculate("root", "sqrt(coordsX - 0.5)")
    assert len(said) == 1
    np.testing.assert_equal(
        model.evaluate(0, [[0.25, 0, 0], [0.75, 0, 0]], "root"), [[np.nan], [0.5]]
    )
    assert box.calculate("root", "if(coordsX > 0.5, sqrt(coordsX - 0.5), 0)").warnings == []


def test_at_a_pole_a_gradient_is_the_limit_from_inside(tmp_path):
    triangle = hcmap.read(write(tmp_path / "pole.xml", geometry([0, 0, 1, 0, 0, 1, 0, 1])))
    model = triangle.calculate("g", "grad(3 * coordsX + coordsY^2)")
    assert model.warnings == []
    agree(model.evaluate(0, [[0, 1], [0.4, 1]], "g"), [3, 2, 0], 1e-5)


def test_so_it_is_at_a_corner_whose_sides_are_in_line(tmp_path):
    corners = [0.1, 0.2, 0.4, 0.9, -0.5, -1.2, -1, 1]
    model = hcmap.read(write(tmp_path / "corner.xml", geometry(corners)))
    model = model.calculate("g", "grad(3 * coordsX + coordsY^2)")
    assert model.warnings == []
    agree(model.evaluate(0, [[0, 0]], "g"), [3, 0.4, 0], 1e-5)


def test_a_division_by_zero_is_warned_of(box):
    with pytest.warns(UserWarning, match="no value"):
        box.calculate("r", "abs(1 / coordsX)")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("", "character 1 .* a value is missing"),
        ("2 * hieght", 'character 5 .* no name "hieght"; there are "height", .*coords'),
        ("gradient(height)", 'character 1 .* no function "gradient"; there are .*grad,'),
        ("(1 + 2", r'character 7 .* "\)" is missing'),
        ("1 2", "character 3 .* an operator is missing"),
        ('"height', "quotation does not end"),
        ("height + coords", "character 8 .* cannot join a scalar and a vector"),
        ("coords * coords", "use dot, cross or outer"),
        ("div(height)", r"div takes \(a vector or a tensor\), not \(a scalar\)"),
        ("grad(laplacian(height))", "order 3, and the limit is 2"),
        ("normal", "only on a surface"),
        ("height_Y", "no name"),
        ("(" * 100, "limit of 64 on nesting"),
        ("1+" * 9000 + "1", "limit of 16384 bytes"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_formula_gets_one_sentence(box, formula, cause):
    with pytest.raises(hcmap.ArgumentError) as raised:
        box.calculate("result", formula)
    assert re.search(cause, str(raised.value)), raised.value


@pytest.mark.parametrize("name", ["", "Normals"])
def test_a_result_cannot_take_the_name_of_another_array(box, name):
    with pytest.raises(hcmap.ArgumentError, match="choose another name"):
        box.calculate(name, "1")
