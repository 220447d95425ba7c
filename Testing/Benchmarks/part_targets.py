"""The main targets, each measured on this hcmap and on an earlier release."""

from __future__ import annotations

import importlib.metadata
import json
import math
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sphere_model
from generated import model_file
from measuring import (
    PAPER3,
    PAPER3_LEVEL,
    Setting,
    figure,
    milliseconds,
    missed,
    optional_module,
    output_of,
    table,
)

PIECES = 8

Pair = list[float]


@dataclass(frozen=True)
class Row:
    work: str
    pair: Pair
    """Our figure, and the one that it is held against."""
    target: float
    """The highest ratio that will do; for a speed-up, the lowest."""
    show: Callable[[float], str] = milliseconds
    is_speed_up: bool = False

    @property
    def ratio(self) -> float:
        return self.pair[self.is_speed_up] / self.pair[not self.is_speed_up]

    @property
    def verdict(self) -> str:
        if self.is_speed_up:
            return f"at least {self.target:g}x{missed(self.ratio < self.target)}"
        return f"at most {self.target:g}x{missed(self.ratio > self.target)}"


def _in(unit: str, scale: float = 1) -> Callable[[float], str]:
    return lambda value: f"{figure(scale * value)} {unit}".strip()


@dataclass(frozen=True)
class Build:
    setting: Setting
    folder: Path

    def run(self, trial: str, *arguments: object) -> Any:
        script = Path(__file__).with_name("trials.py")
        command = (sys.executable, "-Wignore", script, trial, self.setting.runs, *arguments)
        return json.loads(output_of("env", f"PYTHONPATH={self.folder / 'Python'}", *command))

    def file(self, name: str) -> Path:
        return model_file(name, self.setting.build)


def _level_sets(build: Build) -> Iterator[Row]:
    moving = build.run("moving")
    yield Row("`Linear`, moving the value; VTK", moving["linear"], 0.5)
    yield Row("`Exact`, moving the value; VTK", moving["exact"], 2.5)
    yield Row("Read, and the first `Linear`; `xmllint`", build.run("first")["first"], 2)
    seeds = build.run("seeds", build.file("balls"))
    yield Row("`Seed`; `All`, with `Linear`", seeds["linear"], 1.1)
    yield Row("`Seed`; `All`, with `Exact`", seeds["exact"], 1.1)
    yield Row("`Seed` on one of 100 balls; `All`", seeds["balls None"], 0.05)
    yield Row("The same with a cap", seeds["balls above"], 0.05)


def _pieces(build: Build) -> Iterator[Row]:
    for name, path, level in (
        ("paper3", PAPER3, PAPER3_LEVEL),
        ("*large*", build.file("large"), sphere_model.LEVEL),
    ):
        whole = build.run("memory", path, level, 0, 1)
        most = max(build.run("memory", path, level, i, PIECES)["both"] for i in range(PIECES))
        if path == PAPER3:
            yield Row(
                "Memory after reading, an element; the limit", [whole["read"], 50], 1, _in("B")
            )
        work = f"Memory for {name} and its level set, the most of {PIECES} pieces; of 1"
        yield Row(work, [most, whole["both"]], 0.25, _in("MB", 1e-6))
    for method, pair in build.run("balance").items():
        work = f"`{method.title()}` with `Balance`, the most triangles of {PIECES} pieces; the mean"
        yield Row(work, pair, 1.3, _in(""))


def _growth(build: Build) -> Iterator[Row]:
    paths = [build.file(name) for name in ("patches", "large", "small")]
    growth = build.run("growth", *paths)
    read = [time / path.stat().st_size for time, path in zip(growth["read"], paths)]
    show = _in("ns", 1e9)
    yield Row("15,000 patches; one: `Conforming`, an element", growth["mesh"][:2], 1.3, show)
    yield Row("The same: read, a byte", read[:2], 1, show)
    yield Row("*large*; *small*: `Conforming`, an element", growth["mesh"][1:], 1.3, show)
    yield Row("The same: read, a byte", read[1:], 1.3, show)


def _threads(build: Build) -> Iterator[Row]:
    times = build.run("threads")
    for name, work, target in (
        ("linear", "`Linear`", 1.7),
        ("exact", "`Exact`", 1.85),
        ("read", "read", 1.5),
        ("mesh", "`Conforming`", 1.6),
    ):
        yield Row(f"2 threads; 1: {work}", times[name], target, is_speed_up=True)


def _darts(builds: list[Build]) -> list[Row]:
    ours, *release = (build.run("darts") for build in builds)
    earlier = release[0] if release else {"phi": math.nan, "list": math.nan}
    return [
        Row(f"{work}; 01346de", [ours[key], earlier[key]], 0.2, _in("ns", 1e9))
        for key, work in (("phi", "A phi, in arrays of darts"), ("list", "Listing a dart"))
    ]


def _cells(row: Row, earlier: Row | None) -> list[str]:
    if math.isnan(row.ratio):
        return [row.work, row.show(row.pair[0]), "not installed", "", "", ""]
    ratios = (
        f"{own.ratio:.{3 if own.ratio >= 1 else 2}g}x" if own else "" for own in (row, earlier)
    )
    ratio, before = ratios
    return [row.work, *map(row.show, row.pair), ratio, row.verdict, before]


def report(setting: Setting) -> str:
    release = setting.build / "release/build"
    builds = [Build(setting, folder) for folder in (setting.build, release) if folder.exists()]
    rows = []
    for group in (_level_sets, _pieces, _growth, _threads):
        ours, *earlier = (list(group(build)) for build in builds)
        rows += [_cells(row, earlier[0][i] if earlier else None) for i, row in enumerate(ours)]
    rows += [_cells(row, None) for row in _darts(builds)]
    text = table(
        ("Work; what it is held against", "Ours", "That", "Ratio", "Target", "01346de"), rows
    )
    if optional_module("vtkmodules"):
        text += f"\n\nVTK is version {importlib.metadata.version('vtk')}, the newest on PyPI."
    return text
