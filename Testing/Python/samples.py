"""The reference files, small files written on the spot, and measures of surfaces."""

import json
from collections import Counter
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "Data" / "reference"
CASES = ROOT / "Data" / "cases"
NAMES = sorted(path.name.partition(".")[0] for path in REFERENCE.glob("*.expected.json"))


def expected(name):
    return json.loads((REFERENCE / f"{name}.expected.json").read_text())


def reference(name):
    return REFERENCE / expected(name)["file"]


def _linear_patch(dimension, coefficients):
    line = (
        '<Basis type="BSplineBasis" index="{}"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>'
    )
    lines = "".join(map(line.format, range(dimension)))
    tensor = f'<Basis type="TensorBSplineBasis{dimension}">{lines}</Basis>'
    kind, basis = (f"TensorBSpline{dimension}", tensor) if dimension > 1 else ("BSpline", lines)
    rows = np.reshape(coefficients, (2**dimension, -1))
    numbers = " ".join(map(str, rows.ravel().tolist()))
    return kind, f'{basis}<coefs geoDim="{rows.shape[1]}">{numbers}</coefs>'


def geometry(coefficients, dimension=2, **attributes):
    """The text of one linear element."""
    kind, content = _linear_patch(dimension, coefficients)
    named = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f'<Geometry type="{kind}"{named}>{content}</Geometry>\n'


def write(path, *parts):
    path.write_text(f"<xml>\n{''.join(parts)}</xml>\n")
    return path


def write_box(path, dimension=3, label="height"):
    """One linear element on the unit box, with a field that is twice the last coordinate."""
    corners = np.array([[i >> k & 1 for k in range(dimension)] for i in range(2**dimension)])
    parts = []
    for number, (name, values) in enumerate(
        {"geometry": corners, label: 2 * corners[:, -1]}.items()
    ):
        kind, content = _linear_patch(dimension, values)
        parts.append(
            f'<Geometry type="{kind}" id="{number}">{content}</Geometry>\n'
            f'<MultiPatch parDim="{dimension}" id="{number + 2}" label="{name}">'
            f'<patches type="id_range">{number} {number}</patches></MultiPatch>\n'
        )
    with open(path, "w", encoding="utf-8") as file:
        file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<xml>\n{"".join(parts)}</xml>\n')
    return path


def is_closed(triangles):
    """Whether there are any, and each edge has two, which run along it opposite ways."""
    edges = Counter((t[k], t[k - 1]) for t in triangles.tolist() for k in range(3))
    return bool(edges) and all(n == 1 == edges.get((b, a)) for (a, b), n in edges.items())


def volume(surface):
    return np.linalg.det(surface.points[surface.triangles]).sum() / 6


def area(surface):
    a, b, c = surface.points[surface.triangles].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def length(curve):
    return np.linalg.norm(np.diff(curve.points[curve.lines], axis=1), axis=2).sum()


def random_parameters(model, patch, count=40):
    low, high = model.domain(patch).T
    return low + (high - low) * np.random.default_rng(patch).random((count, model.dimension))


def assert_same_splines(model, twin, tolerance=0.0):
    assert twin.field_names == model.field_names
    assert twin.elements_per_level == model.elements_per_level
    for patch in range(model.patch_count):
        u = random_parameters(model, patch)
        for field in None, *model.field_names:
            difference = twin.evaluate(patch, u, field) - model.evaluate(patch, u, field)
            assert np.abs(difference).max() <= tolerance
