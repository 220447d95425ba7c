"""The models that the benchmarks generate, and keep from run to run."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import numpy as np
import sphere_model
from sphere_model import CORNERS, SphereModel, multipatch, rows, tensor_basis

BALLS_LEVEL = 1.5


def _write_balls(path: Path) -> None:
    """One cubic patch, in which the level set is 5 x 5 x 4 like balls."""
    period = 16
    spans = period * np.array([5, 5, 4])
    x, y, z = (-np.cos(2 * np.pi * (np.arange(n + 3) - 0.9) / period) for n in spans)
    values = x + y[:, np.newaxis] + z[:, np.newaxis, np.newaxis]
    path.write_text(
        f'<xml><Geometry type="TensorBSpline3" id="0">{tensor_basis(1, (1, 1, 1))}'
        f'<coefs geoDim="3">{rows((CORNERS * spans).tolist())}</coefs></Geometry>'
        f'<Geometry type="TensorBSpline3" id="1">{tensor_basis(3, spans)}'
        f'<coefs geoDim="1">{rows([values.ravel().tolist()])}</coefs></Geometry>'
        f"{multipatch('geometry', 0, 1, '')}{multipatch('f', 1, 1, '')}</xml>"
    )


WRITERS: dict[str, Callable[[Path], None]] = {
    "small": SphereModel(patches=(1, 1, 1), spans=(23, 23, 23), radius=3.92).write,
    "large": SphereModel(patches=(1, 1, 1), spans=(50, 50, 48), radius=12.5).write,
    "patches": SphereModel(patches=(25, 25, 24), spans=(2, 2, 2), radius=12.5).write,
    "vast": SphereModel(patches=(1, 1, 1), spans=(50, 50, 48), radius=12.5, copies=40).write,
    "balls": _write_balls,
}


def model_file(name: str, build: Path) -> Path:
    """Keeps an earlier file, unless a generator has changed since."""
    path = build / "models" / f"{name}.xml"
    changed = max(Path(source).stat().st_mtime for source in (__file__, sphere_model.__file__))
    if not path.exists() or path.stat().st_mtime < changed:
        path.parent.mkdir(exist_ok=True)
        unfinished = path.with_suffix(".part")
        WRITERS[name](unfinished)
        unfinished.replace(path)
    return path
