"""Reading and evaluating paper3 through the Python package, beside the peers."""

from __future__ import annotations

import importlib.metadata
import shutil
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

import numpy as np
from measuring import (
    COMPARISON,
    PAPER3,
    PAPER3_FIELD,
    Setting,
    best_seconds,
    comparison,
    figure,
    optional_module,
    output_of,
    require,
    seconds,
    table,
)

import hcmap

POINTS = 10**6
PEER_POINTS = 3000

read_paper3 = partial(hcmap.read, PAPER3)


def _read_with_gismo(gismo: ModuleType, objects: dict[str, Any]) -> None:
    data = gismo.io.gsFileData(str(PAPER3))
    for label in ("geometry", PAPER3_FIELD):
        objects[label] = gismo.core.gsMultiPatch()
        data.getLabel(label, objects[label])


def _evaluation(setting: Setting, peer_field: Any) -> list[str]:
    model = read_paper3()
    patches = range(model.patch_count)
    points = np.array_split(np.random.default_rng(0).random((POINTS, 3)), len(patches))
    sample = [u[: PEER_POINTS // len(patches)] for u in points]

    def ours() -> list[Any]:
        return [model.evaluate(patch, points[patch], PAPER3_FIELD) for patch in patches]

    def theirs() -> list[Any]:
        return [peer_field.patch(patch).eval(sample[patch].T).T for patch in patches]

    peer = None if peer_field is None else theirs
    if peer:
        gap = max(abs(a[: len(b)] - b).max() for a, b in zip(ours(), peer()))
        require(gap < 1e-12, f"pygismo's values differ from ours by {gap}")
    our_time, peer_time = best_seconds(setting.few_runs, ours, peer)
    return comparison(
        "Evaluate at scattered points, a point",
        our_time / POINTS,
        "pygismo",
        peer_time / PEER_POINTS,
        target=0.02,
        show=lambda value: f"{figure(1e9 * value)} ns",
    )


def _from_arrays() -> Callable[[], object]:
    model = read_paper3()
    shape, field = ([s.__getstate__() for s in model.splines(f)] for f in (None, PAPER3_FIELD))
    return lambda: hcmap.Model.from_splines(
        [hcmap.Spline(**arrays) for arrays in shape],
        {PAPER3_FIELD: [hcmap.Spline(**arrays) for arrays in field]},
    )


def reading(setting: Setting) -> str:
    command = ("xmllint", "--noout", "--recover", "--huge", PAPER3)
    lint = partial(output_of, *command) if shutil.which("xmllint") else None
    ours, linted, built = best_seconds(setting.runs, read_paper3, lint, _from_arrays())

    # G+Smo takes seconds, so it reads once, and what it has read is kept for the evaluation.
    gismo = optional_module("pygismo")
    objects: dict[str, Any] = {}
    theirs = seconds(partial(_read_with_gismo, gismo, objects) if gismo else None)
    rows = [
        comparison("Read paper3", ours, "`xmllint`", linted, 3),
        comparison("The same", ours, "pygismo", theirs),
        comparison("Build it from NumPy arrays", built, "our read", ours, 1),
        _evaluation(setting, objects.get(PAPER3_FIELD)),
    ]
    version = f"\n\npygismo is version {importlib.metadata.version('pygismo')}." if gismo else ""
    return table(COMPARISON, rows) + version
