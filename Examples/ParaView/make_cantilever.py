"""Writes cantilever.xml.gz: a made-up density that looks like an optimised cantilever."""

import gzip
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SIZE = (2.0, 1.0, 0.25)
SPANS = (40, 20, 4)
# The upper half of the truss: each bar's two ends and its radius.
BARS = [
    ((0.0, 0.97), (1.15, 0.97), 0.11),
    ((1.15, 0.97), (2.0, 0.5), 0.08),
    ((0.0, 0.97), (0.65, 0.5), 0.06),
    ((0.65, 0.5), (1.15, 0.97), 0.06),
]


def density(points: NDArray[np.float64]) -> NDArray[np.float64]:
    x, y, z = points.T
    mirrored = np.column_stack([x, 0.5 + np.abs(y - 0.5)])
    material = np.zeros(len(points))
    for start, end, radius in BARS:
        offset, bar = mirrored - start, np.subtract(end, start)
        along = np.clip(offset @ bar / (bar @ bar), 0, 1)
        across = np.linalg.norm(offset - np.outer(along, bar), axis=1)
        distance = np.hypot(across, 0.3 * (z - SIZE[2] / 2))
        material += np.exp((radius - distance) / 0.02)
    return material / (1 + material)


def patch(number: int, label: str, degree: int, spans: tuple[int, ...]) -> str:
    """A spline whose coefficients are the position, or the density, at its Greville points."""
    knots = [np.pad(np.linspace(0, 1, count + 1), degree, "edge") for count in spans]
    greville = [np.convolve(row[1:-1], np.ones(degree) / degree, "valid") for row in knots]
    grid = np.meshgrid(*greville, indexing="ij")
    points = np.column_stack([axis.ravel("F") for axis in grid]) * SIZE
    values = points if label == "geometry" else density(points)[:, None]
    bases = "".join(
        f'<Basis type="BSplineBasis"><KnotVector degree="{degree}">{text(row)}</KnotVector>'
        "</Basis>\n"
        for row in knots
    )
    return (
        f'<Geometry type="TensorBSpline3" id="{number}">\n'
        f'<Basis type="TensorBSplineBasis3">\n{bases}</Basis>\n'
        f'<coefs geoDim="{values.shape[1]}">{text(values)}</coefs>\n</Geometry>\n'
        f'<MultiPatch parDim="3" id="{number}" label="{label}">'
        f'<patches type="id_range">{number} {number}</patches></MultiPatch>\n'
    )


def text(numbers: NDArray[np.float64]) -> str:
    return " ".join(f"{round(number, 4):g}" for number in numbers.ravel())


content = f"<xml>\n{patch(0, 'geometry', 1, (1, 1, 1))}{patch(1, 'density', 2, SPANS)}</xml>\n"
Path(__file__).with_name("cantilever.xml.gz").write_bytes(gzip.compress(content.encode(), mtime=0))
