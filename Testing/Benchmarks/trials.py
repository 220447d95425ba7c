"""Measures one thing with whichever hcmap is on the path, and prints the figures as JSON.

    trials.py TRIAL RUNS [ARGUMENT...]

Each has a process of its own, so that it can be run on an earlier hcmap too, and starts with a
clean heap. Most give pairs: our figure, and the one that it is held against.
"""

from __future__ import annotations

import inspect
import json
import math
import shutil
import sys
from collections.abc import Callable
from functools import partial
from statistics import fmean
from typing import Any

import numpy as np
from generated import BALLS_LEVEL
from measuring import (
    PAPER3,
    PAPER3_FIELD,
    PAPER3_LEVEL,
    Work,
    best_seconds,
    lowest,
    optional_module,
    output_of,
    require,
    resident_bytes,
    seconds,
)

import hcmap
from hcmap._c import library

LATER_LEVELS = (0.146, 0.148, 0.152, 0.154)
METHODS = ("linear", "exact")
PIECES = 8

Figures = dict[str, Any]

read_paper3 = partial(hcmap.read, PAPER3)


def _vtk_contour() -> Callable[[float], object] | None:
    filters = optional_module("vtkmodules.vtkFiltersCore")
    core = optional_module("vtkmodules.vtkCommonCore")
    if not (filters and core):
        return None
    core.vtkSMPTools.SetBackend("Sequential")
    mesh = read_paper3().mesh("elements").to_vtk()
    mesh.GetPointData().SetActiveScalars(PAPER3_FIELD)

    def contour(level: float) -> object:
        peer = filters.vtkContour3DLinearGrid()
        peer.SetInputData(mesh)
        peer.SetValue(0, level)
        peer.Update()
        require(peer.GetOutput().GetNumberOfCells() > 0, "vtkContour3DLinearGrid gave nothing")
        return peer

    return contour


def moving(runs: int) -> Figures:
    """A fresh model gives its first level set off the clock, and then four more."""
    contour = _vtk_contour()

    def one_round(method: str) -> list[float]:
        level_set = partial(read_paper3().level_set, PAPER3_FIELD, method=method)
        level_set(PAPER3_LEVEL)
        return [
            seconds(partial(work, level) if work else None)
            for level in LATER_LEVELS
            for work in (level_set, contour)
        ]

    best = {method: lowest(one_round(method) for _ in range(runs)) for method in METHODS}
    return {method: [fmean(times[::2]), fmean(times[1::2])] for method, times in best.items()}


def first(runs: int) -> Figures:
    lint = partial(output_of, "xmllint", "--noout", "--recover", "--huge", PAPER3)

    def ours() -> object:
        model = read_paper3()
        return model, model.level_set(PAPER3_FIELD, PAPER3_LEVEL, "linear")

    return {"first": best_seconds(runs, ours, lint if shutil.which("xmllint") else None)}


def _shell() -> hcmap.Map:
    """As in shell.h."""
    shell = hcmap.Map([(8, 8, 8)])
    for level in range(5):
        cells = shell.leaves(level)
        width = 2.0 ** (-3 - level)
        radii = np.linalg.norm((cells[:, 1:] + 0.5) * width - 0.5, axis=1)
        shell.refine(level, cells[abs(radii - 0.33) < 0.87 * width])
    return shell


def darts(runs: int) -> Figures:
    shell = _shell()
    every = shell.darts()
    listed, *moved = best_seconds(
        math.ceil(runs / 4), shell.darts, *(partial(shell.phi, i, every) for i in (1, 2, 3))
    )
    return {"list": listed / len(every), "phi": fmean(moved) / len(every)}


def seeds(runs: int, balls: str) -> Figures:
    def pair(model: hcmap.Model, level: float, seed: list[float], **options: Any) -> list[float]:
        everything = partial(model.level_set, "f", level, **options)
        return best_seconds(runs, partial(everything, seed=seed), everything)

    figures = {m: pair(read_paper3(), PAPER3_LEVEL, [0, 0, 0.39], method=m) for m in METHODS}
    model = hcmap.read(balls)
    for cap in (None, "above"):
        runs = min(runs, 3)
        figures[f"balls {cap}"] = pair(model, BALLS_LEVEL, [40, 40, 24], cap=cap)
    return figures


def memory(_: int, path: str, level: str, piece: str, piece_count: str) -> Figures:
    """What a small model needs as well is not counted."""
    hcmap.read(PAPER3.with_name("paper3-small.xml")).level_set("f", PAPER3_LEVEL)
    start = resident_bytes("VmRSS")
    model = hcmap.read(path)
    read = resident_bytes("VmRSS") - start
    surface = model.level_set("f", float(level), piece=int(piece), piece_count=int(piece_count))
    both = resident_bytes("VmRSS") - start
    del surface
    return {"read": read / sum(model.elements_per_level), "both": both}


def balance(_: int) -> Figures:
    model = read_paper3()
    options = (
        {"balance": True} if "balance" in inspect.signature(model.level_set).parameters else {}
    )
    level_set = partial(model.level_set, PAPER3_FIELD, PAPER3_LEVEL, piece_count=PIECES, **options)
    sizes = {m: [len(level_set(m, piece=i).triangles) for i in range(PIECES)] for m in METHODS}
    return {method: [max(own), fmean(own)] for method, own in sizes.items()}


def growth(runs: int, *paths: str) -> Figures:
    """The automatic subdivision has a cell budget, which would spare the larger models."""

    def costs(path: str) -> list[float]:
        models: list[hcmap.Model] = []
        read = seconds(lambda: models.append(hcmap.read(path)))
        mesh = seconds(partial(models[0].mesh, subdivisions=1))
        return [read, mesh / sum(models[0].elements_per_level)]

    rounds = ([cost for path in paths for cost in costs(path)] for _ in range(math.ceil(runs / 3)))
    best = lowest(rounds)
    return {"read": best[::2], "mesh": best[1::2]}


def threads(runs: int) -> Figures:
    def on(count: int, work: Work) -> object:
        library.omp_set_num_threads(count)
        return work()

    model = read_paper3()
    works: dict[str, Work] = {
        **{m: partial(model.level_set, PAPER3_FIELD, PAPER3_LEVEL, m) for m in METHODS},
        "read": read_paper3,
        "mesh": partial(model.mesh, subdivisions=1),
    }
    if not hasattr(library, "omp_set_num_threads"):
        return {name: [math.nan, math.nan] for name in works}
    return {
        name: best_seconds(2 * runs, partial(on, 2, work), partial(on, 1, work))
        for name, work in works.items()
    }


TRIALS: dict[str, Callable[..., Figures]] = {
    trial.__name__: trial
    for trial in (moving, first, darts, seeds, memory, balance, growth, threads)
}

if __name__ == "__main__":
    print(json.dumps(TRIALS[sys.argv[1]](int(sys.argv[2]), *sys.argv[3:])))
