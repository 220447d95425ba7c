"""Reading, evaluating and contouring paper3 through the Python package, beside the peers."""

from __future__ import annotations

import importlib.metadata
import shutil
from collections.abc import Callable
from functools import partial
from statistics import fmean
from types import ModuleType
from typing import Any

import numpy as np
from measuring import (
    COMPARISON,
    PAPER3,
    PAPER3_FIELD,
    PAPER3_LEVEL,
    Setting,
    Work,
    best_seconds,
    comparison,
    figure,
    lowest,
    milliseconds,
    missed,
    optional_module,
    output_of,
    require,
    seconds,
    table,
)

import hcmap
from hcmap._c import library

POINTS = 10**6
PEER_POINTS = 3000
LATER_LEVELS = (0.146, 0.148, 0.152, 0.154)
SPEEDUP_TARGET = 1.6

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


def _contour(make_filter: Callable[[], Any], mesh: Any, level: float) -> Any:
    contour = make_filter()
    contour.SetInputData(mesh)
    contour.SetValue(0, level)
    contour.Update()
    require(contour.GetOutput().GetNumberOfCells() > 0, f"{contour.GetClassName()} gave nothing")
    return contour


def _vtk_peers(vtk: ModuleType) -> list[Callable[[float], Any]]:
    """The peers of the linear and of the exact method."""
    mesh = read_paper3().mesh("elements").to_vtk()
    mesh.GetPointData().SetActiveScalars(PAPER3_FIELD)
    filters = importlib.import_module("vtkmodules.vtkFiltersCore")
    vtk.vtkSMPTools.SetBackend("Sequential")

    def merging() -> Any:
        contour = filters.vtkContour3DLinearGrid()
        contour.MergePointsOn()
        return contour

    return [partial(_contour, make, mesh) for make in (merging, filters.vtkContourFilter)]


def level_sets(setting: Setting) -> str:
    vtk = optional_module("vtkmodules.vtkCommonCore")
    peers = dict(zip(("linear", "exact"), _vtk_peers(vtk))) if vtk else {}

    def pair(model: hcmap.Model, method: str, level: float) -> list[float]:
        return [
            seconds(partial(model.level_set, PAPER3_FIELD, level, method)),
            seconds(partial(peers[method], level) if peers else None),
        ]

    def one_round() -> list[float]:
        model = read_paper3()
        times = pair(model, "linear", PAPER3_LEVEL)
        for level in LATER_LEVELS:
            times += pair(model, "linear", level)
        return times + pair(read_paper3(), "exact", PAPER3_LEVEL)

    best = lowest(one_round() for _ in range(setting.runs))
    (first, *later, exact), (peer_first, *peer_later, peer_exact) = best[::2], best[1::2]
    fastest = "`vtkContour3DLinearGrid`"
    rows = [
        comparison("`Linear`, the first value", first, fastest, peer_first, 1),
        comparison("`Linear`, each later value", fmean(later), fastest, fmean(peer_later), 0.5),
        comparison("`Exact`, with normals", exact, "`vtkContourFilter`", peer_exact, 1),
    ]
    version = f"\n\nVTK is version {vtk.vtkVersion.GetVTKVersion()}." if vtk else ""
    return table(COMPARISON, rows) + version


def _on_threads(count: int, work: Work) -> object:
    library.omp_set_num_threads(count)
    return work()


def threads(setting: Setting) -> str:
    if not hasattr(library, "omp_set_num_threads"):
        return "Not measured: the build has no OpenMP."
    model = read_paper3()

    def row(name: str, work: Work, target: float | None) -> list[str]:
        one, two = best_seconds(setting.runs, *(partial(_on_threads, n, work) for n in (1, 2)))
        verdict = f"at least {target}x{missed(one / two < target)}" if target else ""
        return [name, milliseconds(two), milliseconds(one), f"{one / two:.2f}x", verdict]

    level_set = partial(model.level_set, PAPER3_FIELD, PAPER3_LEVEL)
    rows = [
        row("`Conforming` mesh", model.mesh, SPEEDUP_TARGET),
        row("`Exact` level set", level_set, SPEEDUP_TARGET),
        row("Read", read_paper3, None),
    ]
    return table(("Work", "2 threads", "1 thread", "Speed-up", "Target"), rows)
