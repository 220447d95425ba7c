"""Remeshing capped solids, beside mmg."""

from __future__ import annotations

import importlib.metadata
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from measuring import (
    COMPARISON,
    PAPER3,
    PAPER3_FIELD,
    PAPER3_LEVEL,
    ROOT,
    Setting,
    best_seconds,
    comparison,
    optional_module,
    table,
)

import hcmap

TOLERANCE = 1e-3
SOLIDS = (
    (ROOT / "Examples/ParaView/cantilever.xml.gz", "density", 0.5, "above"),
    (ROOT / "Data/reference/torus.xml", "f", 0, "below"),
    (PAPER3, PAPER3_FIELD, PAPER3_LEVEL, "below"),
)


def _quality(points: Any, triangles: Any) -> str:
    corners = points[triangles]
    a, b, c = np.sort(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)).T
    is_thin = b * b + c * c - a * a > 2 * b * c * np.cos(np.radians(10))
    return f"{len(triangles):,}; {is_thin.mean():.1%}"


def _row(runs: int, path: Path, field: str, value: float, cap: str) -> list[str]:
    model = hcmap.read(path)
    plain = model.level_set(field, value, tolerance=TOLERANCE, cap=cap)
    ours = partial(model.level_set, field, value, tolerance=TOLERANCE, cap=cap, remesh=True)
    distance = TOLERANCE * np.linalg.norm(np.ptp(np.reshape(model.bounds, (3, 2)), axis=1))
    peer = None
    if mmg := optional_module("mmgpy"):

        def peer() -> Any:
            mesh = mmg.MmgMeshS(plain.points, plain.triangles.astype("i4"))
            mesh.remesh(hausd=float(distance), verbose=-1)
            return mesh

    own_time, peer_time = best_seconds(runs, ours, peer)
    own, theirs = ours(), peer() if peer else None
    return [
        *comparison(path.name.partition(".")[0], own_time, "mmg", peer_time, 1),
        _quality(plain.points, plain.triangles),
        _quality(own.points, own.triangles),
        _quality(theirs.get_vertices(), theirs.get_triangles()) if theirs else "",
    ]


def report(setting: Setting) -> str:
    rows = [_row(setting.few_runs, *solid) for solid in SOLIDS]
    text = table((*COMPARISON, "Before", "`Remesh`", "mmg"), rows)
    if optional_module("mmgpy"):
        text += f"\n\nmmgpy is version {importlib.metadata.version('mmgpy')}."
    return text
