"""Writes G+Smo files of any size, for the benchmarks.

The geometry is a box, cut into trilinear patches. The field is (r / radius)^2, where r is the
distance from a point near the middle, as a cubic THB spline. Cubics hold it exactly, so it is
continuous across patches. As in the paper's example, a band about the level set at 1 is refined,
and more deeply as x falls. Lengths are in cells of level 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from math import prod
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]

LEVEL = 1.0
DEGREE = 3
# For each level, the x below which its cells are split, in radii from the centre.
REFINED_BELOW = (np.inf, 0.5, 0.0, -0.7)
# Half the width of the band, in cells of the level that is split.
BAND = 3.5
# Keeps the coefficients from being short in print, and the level set off the vertices.
OFF_CENTRE = np.array([0.137, 0.071, 0.029])
CORNERS = np.array(list(product((0, 1), repeat=3)))[:, ::-1]

# A key is one integer for a patch and three indices within it, which sorts in the file's order.
BASE = 1 << 12
STRIDES = BASE ** np.arange(3)
PATCH_STRIDE = BASE**3


@dataclass(frozen=True)
class SphereModel:
    patches: tuple[int, int, int]
    spans: tuple[int, int, int]
    """Of each patch, at level 0."""
    radius: float
    copies: int = 1
    """Of all that, in a row along x with gaps between."""

    def write(self, path: Path) -> None:
        with path.open("w") as file:
            file.write("<xml>\n")
            file.writelines(self._geometry())
            file.writelines(self._field())
            file.write("</xml>\n")

    def _centre(self) -> Reals:
        centre: Reals = np.multiply(self.patches, self.spans) / 2 + OFF_CENTRE
        return centre

    def _origins(self, patch: Integers) -> Integers:
        places = np.column_stack(np.unravel_index(patch, self.patches, order="F"))
        origins: Integers = places * self.spans
        return origins

    def _keys(self, cells: Integers, level: int) -> Integers:
        places, indices = np.divmod(cells, np.array(self.spans) << level)
        patch = np.ravel_multi_index(tuple(places.T), self.patches, order="F")
        return np.sort(patch * PATCH_STRIDE + indices @ STRIDES)

    def _levels(self) -> Iterator[tuple[Integers, Integers]]:
        """For each level, the keys of its cells and of those that are split."""
        cells = np.indices(tuple(np.multiply(self.patches, self.spans))).reshape(3, -1).T
        for level, limit in enumerate((*REFINED_BELOW, -np.inf)):
            x = (cells + 0.5) / 2**level - self._centre()
            in_band = abs(np.linalg.norm(x, axis=1) - self.radius) < BAND / 2**level
            split = cells[in_band & (x[:, 0] < limit * self.radius)]
            yield self._keys(cells, level), self._keys(split, level)
            cells = (2 * split[:, np.newaxis] + CORNERS).reshape(-1, 3)

    def _functions_within(self, keys: Integers, level: int) -> Integers:
        """The B-splines whose support these cells cover, found one axis at a time."""
        for stride, spans in zip(STRIDES, self.spans):
            reached = keys + stride * np.arange(DEGREE + 1)[:, np.newaxis]
            keys, cell_counts = np.unique(reached, return_counts=True)
            index = keys // stride % BASE
            support = np.minimum(index + 1, spans << level) - np.maximum(index - DEGREE, 0)
            keys = keys[cell_counts == support]
        return keys

    def _coefficients(self, functions: Integers, level: int) -> Reals:
        """A coefficient of x^2 is the mean product of two of its function's three inner knots."""
        starts = self._origins(functions // PATCH_STRIDE) - self._centre()
        a, b, c = (
            starts + np.clip((_indices(functions) - back) / 2**level, 0, self.spans)
            for back in range(DEGREE)
        )
        coefficients: Reals = (a * b + b * c + c * a).sum(axis=1) / (3 * self.radius**2)
        return coefficients

    def _geometry(self) -> Iterator[str]:
        count = prod(self.patches)
        basis = tensor_basis(1, (1, 1, 1))
        interfaces = []
        stride = np.array([2 * self.patches[0] * self.spans[0], 0, 0])
        for patch, origin in enumerate(self._origins(np.arange(count * self.copies) % count)):
            corners = rows((origin + patch // count * stride + CORNERS * self.spans).tolist())
            yield f'<Geometry type="TensorBSpline3" id="{patch}">\n{basis}'
            yield f'<coefs geoDim="3">\n{corners}</coefs>\n</Geometry>\n'
            interfaces += [
                (
                    patch - prod(self.patches[:axis]),
                    2 * axis + 2,
                    patch,
                    2 * axis + 1,
                    "0 1 2 1 1 1",
                )
                for axis in range(3)
                if origin[axis] > 0
            ]
        topology = f"<interfaces>{rows(interfaces)}</interfaces>\n"
        yield multipatch("geometry", 0, count * self.copies, topology)

    def _field(self) -> Iterator[str]:
        count = prod(self.patches)
        boxes: list[list[str]] = [[] for _ in range(count)]
        coefficients: list[list[str]] = [[] for _ in range(count)]
        for level, (cells, split) in enumerate(self._levels()):
            for patch, box in _boxes(split, level):
                boxes[patch].append(box)
            active = np.setdiff1d(
                self._functions_within(cells, level),
                self._functions_within(split, level),
                assume_unique=True,
            )
            values = self._coefficients(active, level).tolist()
            for patch, value in zip((active // PATCH_STRIDE).tolist(), values):
                coefficients[patch].append(f"{value:.16g}\n")

        basis = tensor_basis(DEGREE, self.spans)
        total = count * self.copies
        for number in range(total):
            patch = number % count
            yield f'<Geometry type="THBSpline3" id="{total + number}">\n'
            yield f'<Basis type="THBSplineBasis3">\n{basis}{"".join(boxes[patch])}</Basis>\n'
            yield f'<coefs geoDim="1">\n{"".join(coefficients[patch])}</coefs>\n</Geometry>\n'
        yield multipatch("f", total, total, "")


def _indices(keys: Integers) -> Integers:
    return keys[:, np.newaxis] // STRIDES % BASE


def _boxes(split: Integers, level: int) -> Iterator[tuple[int, str]]:
    """A patch and a box for each run of split cells along x."""
    firsts = split[~np.isin(split - 1, split)]
    lasts = split[~np.isin(split + 1, split)]
    boxes = 2 * np.hstack((_indices(firsts), _indices(lasts) + 1))
    for patch, box in zip((firsts // PATCH_STRIDE).tolist(), boxes.tolist()):
        yield patch, f'<box level="{level + 1}">{rows([box])}</box>\n'


def rows(rows: Iterable[Iterable[object]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def tensor_basis(degree: int, spans: Iterable[int]) -> str:
    knots = (rows([np.clip(np.arange(-degree, n + degree + 1) / n, 0, 1).tolist()]) for n in spans)
    lines = "".join(
        f'<Basis type="BSplineBasis"><KnotVector degree="{degree}">{text}</KnotVector></Basis>\n'
        for text in knots
    )
    return f'<Basis type="TensorBSplineBasis3">\n{lines}</Basis>\n'


def multipatch(label: str, first: int, count: int, topology: str) -> str:
    return (
        f'<MultiPatch parDim="3" id="{first}" label="{label}">\n'
        f'<patches type="id_range">{first} {first + count - 1}</patches>\n{topology}</MultiPatch>\n'
    )
