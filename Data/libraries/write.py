"""Write splines with pygismo and splinepy, and beside each file the library's own values.

Usage: python write.py FOLDER [SEED]
"""

import json
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pygismo
import splinepy
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The values of one patch at parameters, by name, with a row for each point.
Evaluator = Callable[[int, Array], dict[str, Array]]

folder = Path(sys.argv[1])
random = np.random.default_rng(int(sys.argv[2]) if len(sys.argv) > 2 else 0)


def write_values(files: list[str], library: str, shape: tuple[int, int], at: Evaluator) -> None:
    patch_count, dimension = shape
    samples = []
    for patch in range(patch_count):
        points = random.random((8 // patch_count, dimension))
        values = at(patch, points)
        for i, u in enumerate(points):
            named = {name: rows[i].tolist() for name, rows in values.items()}
            samples.append(json.dumps({"patch": patch, "u": u.tolist(), "values": named}))
    head = json.dumps({"library": f"{library} {version(library)}", "files": files})[:-1]
    text = head + ', "samples": [\n' + ",\n".join(samples) + "\n]}\n"
    (folder / f"{files[0].split('.')[0]}.values.json").write_text(text)


def uniform_knots(degree: int, spans: int) -> list[float]:
    return [0.0] * degree + [i / spans for i in range(spans + 1)] + [1.0] * degree


def save_gismo(name: str, objects: dict[str, list[Any]]) -> None:
    data = pygismo.io.gsFileData()
    for label, patches in objects.items():
        multipatch = pygismo.core.gsMultiPatch()
        for patch in patches:
            multipatch.addPatch(patch)
        multipatch.computeTopology(1e-4, False, False)
        data.addWithLabel(multipatch, label)
    if name.endswith(".gz"):
        data.saveCompressed(str(folder / name.removesuffix(".xml.gz")))
    else:
        data.save(str(folder / name), False)

    def at(patch: int, points: Array) -> dict[str, Array]:
        return {
            "position" if label == "geometry" else label: patches[patch].eval(points.T).T
            for label, patches in objects.items()
        }

    geometry = objects["geometry"]
    write_values([name], "pygismo", (len(geometry), geometry[0].parDim()), at)


def gismo_tensor_basis(degrees: list[int]) -> Any:
    knots = [pygismo.nurbs.gsKnotVector(uniform_knots(degree, 2), degree) for degree in degrees]
    return getattr(pygismo.nurbs, f"gsTensorBSplineBasis{len(degrees)}")(*knots)


def gismo_hierarchy(kind: str, degrees: list[int], components: int) -> Any:
    dimension = len(degrees)
    basis = getattr(pygismo.hsplines, f"gs{kind}SplineBasis{dimension}")(
        gismo_tensor_basis(degrees)
    )
    basis.refineElements([1] + [0] * dimension + [4] + [2] * (dimension - 1))
    basis.refineElements([2] + [1] * dimension + [5] + [3] * (dimension - 1))
    spline = getattr(pygismo.hsplines, f"gs{kind}Spline{dimension}")
    return spline(basis, random.random((basis.size(), components)))


def gismo_box(degrees: list[int], shift: float) -> Any:
    basis = gismo_tensor_basis(degrees)
    points = basis.anchors().T.copy()
    points[:, 0] += shift
    return getattr(pygismo.nurbs, f"gsTensorBSpline{len(degrees)}")(basis, points)


def write_gismo_files() -> None:
    squares = [gismo_box([2, 1], shift) for shift in (0, 1)]
    thb = [gismo_hierarchy("THB", [2, 3], 1) for _ in squares]
    hb = [gismo_hierarchy("HB", [2, 1], 2) for _ in squares]
    save_gismo("pygismo-squares.xml", {"geometry": squares, "thb": thb, "hb": hb})
    cube, field = gismo_box([1, 1, 1], 0), gismo_hierarchy("THB", [2, 1, 1], 1)
    save_gismo("pygismo-cube.xml.gz", {"geometry": [cube], "thb": [field]})
    knots = pygismo.nurbs.gsKnotVector(uniform_knots(3, 5), 3)
    curve = pygismo.nurbs.gsBSpline(knots, random.random((8, 3)))
    save_gismo("pygismo-curve.xml", {"geometry": [curve]})
    knots = pygismo.nurbs.gsKnotVector([-0.5, -0.3, 0, 0.2, 0.5, 0.7, 1, 1.2, 1.5], 2)
    periodic = pygismo.nurbs.gsBSplineBasis(knots, True)
    loop = pygismo.nurbs.gsBSpline(periodic, random.random((periodic.size(), 2)))
    save_gismo("pygismo-loop.xml", {"geometry": [loop]})


def save_splinepy(name: str, patches: list[Any], fields: list[list[Any]], base64: bool) -> None:
    multipatch = splinepy.Multipatch(patches)
    for field in fields:
        width = next(spline.dim for spline in field if spline is not None)
        multipatch.add_fields([field], field_dim=width)
    splinepy.io.gismo.export(
        str(folder / f"{name}.xml"), multipatch, export_fields=bool(fields), as_base64=base64
    )

    def at(patch: int, points: Array) -> dict[str, Array]:
        values = {"position": patches[patch].evaluate(points)}
        for i, field in enumerate(fields):
            present = next(spline for spline in field if spline is not None)
            absent = field[patch] is None
            values[f"{name}_{i}"] = (
                0 * present.evaluate(points) if absent else field[patch].evaluate(points)
            )
        return values

    files = [f"{name}.xml"] + [f"{name}.xml.fields.xml"] * bool(fields)
    write_values(files, "splinepy", (len(patches), patches[0].para_dim), at)


def splinepy_field(patch: Any, width: int) -> Any:
    return splinepy.Bezier(patch.degrees, random.random((len(patch.cps), width)))


def write_splinepy_files() -> None:
    create = splinepy.helpme.create
    save_splinepy("splinepy-arc", [create.arc(radius=2, angle=200)], [], base64=False)
    solid = create.disk(2, inner_radius=1, angle=90, n_knot_spans=1).create.extruded([0, 0, 1])
    solid.normalize_knot_vectors()
    save_splinepy("splinepy-solid", [solid], [], base64=True)

    row = [create.box(1, 1).bezier for _ in range(4)]
    for shift, patch in enumerate(row):
        patch.elevate_degrees([0])
        patch.cps[:, 0] += shift
    scalars = [splinepy_field(patch, 1) for patch in row]
    vectors = [splinepy_field(patch, 2) for patch in row]
    fields = [[*scalars[:2], None, None], [None, *vectors[1:3], None]]
    save_splinepy("splinepy-row", row, fields, base64=False)
    two = [scalars[:2], [splinepy_field(patch, 1) for patch in row[:2]]]
    save_splinepy("splinepy-pair", row[:2], two, base64=True)


write_gismo_files()
write_splinepy_files()
