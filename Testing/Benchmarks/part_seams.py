"""A model of 1,000 patches whose seams do not match, beside its matching twin."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path

import numpy as np
from measuring import COMPARISON, Setting, best_seconds, comparison, figure, table
from sphere_model import CORNERS, DEGREE, Reals, multipatch, rows, tensor_basis

import hcmap

SIZE = 10
CENTRE = np.array([5.137, 5.071, 5.029])
RADIUS = 4.2
TARGET = 2

Brick = tuple[Reals, Reals, int]
"""The low and the high corner, and the spans along each axis."""


def _matching(low: Reals) -> Brick:
    return low, low + 1, 6


def _other_knots(low: Reals) -> Brick:
    return low, low + 1, 5 + 2 * int(low.sum() % 2)


def _staggered(low: Reals) -> Brick:
    """Every other layer is shifted along x and y, so that each brick lies on four."""
    shift = np.array([0.4, 0.3, 0]) * (low[2] % 2)
    return low + shift, low + shift + 1, _other_knots(low)[2]


MODELS = {"Other knots at every seam": _other_knots, "The same, in staggered layers": _staggered}


def _square_from_centre(low: Reals, high: Reals, spans: int) -> Reals:
    knots = np.clip(np.arange(1 - DEGREE, spans + DEGREE) / spans, 0, 1)
    at = low - CENTRE + np.outer(knots, high - low)
    x, y, z = ((at[:-2] * at[1:-1] + at[1:-1] * at[2:] + at[2:] * at[:-2]) / 3).T
    coefficients: Reals = np.add.outer(np.add.outer(z, y), x).reshape(-1, 1)
    return coefficients


def _patches(bricks: list[Brick]) -> Iterator[str]:
    for number, (low, high, spans) in enumerate(bricks):
        for first, degree, count, values in (
            (0, 1, 1, low + CORNERS * (high - low)),
            (len(bricks), DEGREE, spans, _square_from_centre(low, high, spans)),
        ):
            yield f'<Geometry type="TensorBSpline3" id="{first + number}">\n'
            yield tensor_basis(degree, [count] * 3)
            yield f'<coefs geoDim="{values.shape[1]}">\n{rows(values.tolist())}</coefs>\n'
            yield "</Geometry>\n"
    yield multipatch("geometry", 0, len(bricks), "") + multipatch("f", len(bricks), len(bricks), "")


def _write(lay: Callable[[Reals], Brick], folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    path = folder / f"seams{lay.__name__}.xml"
    bricks = [lay(np.array(low, float)) for low in product(range(SIZE), repeat=3)]
    path.write_text(f"<xml>\n{''.join(_patches(bricks))}</xml>\n")
    return path


def _row(work: str, paths: tuple[Path, Path], method: str, runs: int) -> list[str]:
    def job(path: Path) -> Callable[[], object]:
        return lambda: hcmap.read(path).level_set("f", RADIUS**2, method)

    counts = [sum(hcmap.read(path).elements_per_level) for path in paths]
    ours, twin = np.divide(best_seconds(runs, *map(job, paths)), counts)
    return comparison(work, ours, "matching", twin, TARGET, lambda s: f"{figure(1e9 * s)} ns")


def report(setting: Setting) -> str:
    folder = setting.build / "models"
    twin = _write(_matching, folder)
    paths = {name: _write(lay, folder) for name, lay in MODELS.items()}
    return table(
        COMPARISON,
        (
            _row(f"{name}, `{method.title()}`", (path, twin), method, setting.few_runs)
            for name, path in paths.items()
            for method in ("linear", "exact")
        ),
    )
