"""Formulas, probes, slices and integrals, beside their peers and our own plainer work."""

from __future__ import annotations

import importlib
import tempfile
from collections.abc import Callable
from functools import partial

import numpy as np
from measuring import (
    COMPARISON,
    PAPER3,
    PAPER3_FIELD,
    PAPER3_LEVEL,
    Setting,
    best_seconds,
    comparison,
    figure,
    optional_module,
    table,
)

import hcmap

POINTS = 10**6
PROBES = 10**5
PLANES = 9
NORMAL = 1, 0.4, 0.7
SLOPE = f"mag(grad({PAPER3_FIELD}))"
SLOPE_LEVEL = 1.0


def _nanoseconds(seconds: float) -> str:
    return f"{figure(1e9 * seconds)} ns"


def _scattered(model: hcmap.Model, runs: int) -> list[str]:
    model = model.calculate("gradient", f"grad({PAPER3_FIELD})")
    points = np.array_split(np.random.default_rng(0).random((POINTS, 3)), model.patch_count)

    def job(field: str) -> Callable[[], object]:
        return lambda: [model.evaluate(patch, u, field) for patch, u in enumerate(points)]

    ours, values = np.divide(best_seconds(runs, job("gradient"), job(PAPER3_FIELD)), POINTS)
    return comparison(
        "The gradient at a scattered point", ours, "the value", values, 3, _nanoseconds
    )


def _on_mesh(model: hcmap.Model, runs: int) -> list[str]:
    peer = None
    filters = optional_module("vtkmodules.vtkFiltersGeneral")
    core = optional_module("vtkmodules.vtkCommonCore")
    if filters and core:
        core.vtkSMPTools.SetBackend("Sequential")
        gradient = filters.vtkGradientFilter()
        gradient.SetInputData(model.mesh().to_vtk())
        gradient.SetInputArrayToProcess(0, 0, 0, 0, PAPER3_FIELD)

        def peer() -> None:
            gradient.Modified()
            gradient.Update()

    ours, theirs = best_seconds(runs, lambda: model.calculate("slope", SLOPE).mesh(), peer)
    version = f" of VTK {core.vtkVersion.GetVTKVersion()}" if core else ""
    return comparison(
        f"`{SLOPE}` and its `Conforming` mesh", ours, f"`vtkGradientFilter`{version}", theirs, 0.5
    )


def _level_set(model: hcmap.Model, runs: int) -> list[str]:
    jobs = (
        partial(model.calculate("slope", SLOPE).level_set, "slope", SLOPE_LEVEL),
        partial(model.level_set, PAPER3_FIELD, PAPER3_LEVEL),
    )
    ours, stored = np.divide(best_seconds(runs, *jobs), [len(job().triangles) for job in jobs])
    work = f"Its `Exact` level set at {SLOPE_LEVEL:g}, a triangle"
    return comparison(work, ours, f"that of `{PAPER3_FIELD}`", stored, 5, _nanoseconds)


def _probe(model: hcmap.Model, runs: int) -> list[str]:
    shares = np.random.default_rng(0).random((model.patch_count, PROBES // model.patch_count, 3))
    points = np.concatenate([model.evaluate(patch, u) for patch, u in enumerate(shares)])
    peer = None
    filters = optional_module("vtkmodules.vtkFiltersCore")
    if filters:
        vtk = importlib.import_module("vtk")
        arrays = importlib.import_module("vtkmodules.util.numpy_support")
        cloud = vtk.vtkPolyData()
        cloud.SetPoints(vtk.vtkPoints())
        cloud.GetPoints().SetData(arrays.numpy_to_vtk(points))
        probe = filters.vtkProbeFilter()
        probe.SetInputData(cloud)
        probe.SetSourceData(model.mesh().to_vtk())

        def peer() -> None:
            probe.Modified()
            probe.Update()

        peer()
    times = best_seconds(runs, partial(model.probe, points, PAPER3_FIELD), peer)
    ours, theirs = np.divide(times, len(points))
    return comparison(
        "Locate and evaluate a point", ours, "`vtkProbeFilter`", theirs, 0.3, _nanoseconds
    )


def _locate(_: hcmap.Model, runs: int) -> list[str]:
    """On a twisted quarter ring, as a tricubic of 8 x 8 x 8 elements."""
    work = "The same in a curved tricubic"
    splinepy = optional_module("splinepy")
    if not splinepy:
        return [work, "", "splinepy: not installed", "", ""]
    w, v, u = np.indices((11, 11, 11)).reshape(3, -1) / 10
    angle = np.pi / 2 * v + 0.4 * w
    net = np.c_[(1 + u) * np.cos(angle), (1 + u) * np.sin(angle), w + 0.2 * np.sin(3 * u)]
    spline = splinepy.BSpline([3] * 3, [np.clip(np.arange(-3, 12) / 8, 0, 1)] * 3, net)
    with tempfile.TemporaryDirectory() as folder:
        splinepy.io.gismo.export(f"{folder}/ring.xml", splinepy.Multipatch([spline]))
        model = hcmap.Model(f"{folder}/ring.xml").calculate("x", "coordsX")
    points = spline.evaluate(np.random.default_rng(0).random((PROBES // 10, 3)))
    jobs = partial(model.probe, points, "x"), partial(spline.proximities, points, nthreads=1)
    ours, theirs = np.divide(best_seconds(runs, *jobs), len(points))
    peer = f"`proximities` of splinepy {splinepy.__version__}"
    return comparison(work, ours, peer, theirs, 0.03, _nanoseconds)


def _slice(model: hcmap.Model, runs: int) -> list[str]:
    low, high = np.reshape(model.bounds, (3, 2)).T
    origins = np.linspace(low, high, PLANES + 2)[1:-1] + 0.003
    peer = None
    if vtk := optional_module("vtk"):
        plane, cutter = vtk.vtkPlane(), vtk.vtkPlaneCutter()
        plane.SetNormal(NORMAL)
        cutter.SetInputData(model.mesh().to_vtk())
        cutter.SetPlane(plane)

        def peer() -> None:
            for origin in origins:
                plane.SetOrigin(origin)
                cutter.Update()

    times = best_seconds(runs, lambda: [model.slice(origin, NORMAL) for origin in origins], peer)
    ours, theirs = np.divide(times, PLANES)
    return comparison("Move a slice", ours, "`vtkPlaneCutter`", theirs, 2)


def _volume(model: hcmap.Model, runs: int) -> list[str]:
    level = PAPER3_FIELD, PAPER3_LEVEL
    jobs = partial(model.integrate, above=level), partial(model.level_set, *level)
    ours, surface = best_seconds(runs, *jobs)
    return comparison(
        f"The volume above {PAPER3_LEVEL}", ours, "the `Exact` level set", surface, 25
    )


def report(setting: Setting) -> str:
    model = hcmap.read(PAPER3)
    rows = (_scattered, _on_mesh, _level_set, _probe, _locate, _slice, _volume)
    return table(COMPARISON, (row(model, setting.few_runs) for row in rows))
