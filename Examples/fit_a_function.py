"""A first model, with no file: fits a gyroid, refined near its surface, and writes it as STL."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

import hcmap


def gyroid(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Positive on one side of a gyroid, within a ball."""
    turns = 6 * points
    sheet = (np.sin(turns) * np.cos(np.roll(turns, 1, axis=1))).sum(axis=1)
    return np.asarray(sheet - 1.5 * (np.linalg.norm(points, axis=1) / 0.9) ** 6)


def main() -> None:
    knots = [np.r_[-1, -1, np.linspace(-1, 1, 9), 1, 1]] * 3
    mesh = hcmap.Map([[8, 8, 8]])
    for level in range(2):
        cells = mesh.leaves(level)
        centres = (cells + 0.5) / (4 * 2**level) - 1
        # The band is several cells wide, as a finer function needs room for its support.
        mesh.refine(level, cells[np.abs(gyroid(centres)) < 7 / 2**level])

    model = hcmap.Model.from_splines(None, {"f": hcmap.Spline.fit(gyroid, 2, knots, mesh)})
    model.level_set("f", 0, cap="above").save("gyroid.stl")
    model.save("gyroid.xml.gz")
    print(model)


if __name__ == "__main__":
    main()
