"""Time and peak memory for each element, as models gain elements and patches."""

from __future__ import annotations

from pathlib import Path

import sphere_model
from measuring import PAPER3, PAPER3_LEVEL, Setting, figure, missed, table
from sphere_model import SphereModel

TARGET = 1.3
GENERATED = {
    "small": SphereModel(patches=(1, 1, 1), spans=(23, 23, 23), radius=3.92),
    "large": SphereModel(patches=(1, 1, 1), spans=(50, 50, 48), radius=12.5),
    "patches": SphereModel(patches=(25, 25, 24), spans=(2, 2, 2), radius=12.5),
}
STAGES = {
    "read": "Read",
    "mesh": "`Conforming` mesh",
    "linear": "`Linear` level set",
    "exact": "`Exact` level set",
}
# A column of bench_growth's, its name, and the unit and its scale.
MEASURES = (("seconds", "time", "ns", 1e9), ("bytes", "peak memory", "bytes", 1))


def _generate(name: str, folder: Path) -> Path:
    """Keeps an earlier file, unless the generator or the sizes have changed since."""
    path = folder / f"{name}.xml"
    changed = max(Path(source).stat().st_mtime for source in (__file__, sphere_model.__file__))
    if not path.exists() or path.stat().st_mtime < changed:
        folder.mkdir(exist_ok=True)
        unfinished = path.with_suffix(".part")
        GENERATED[name].write(unfinished)
        unfinished.replace(path)
    return path


def _description(name: str, path: Path, run: dict[str, str]) -> list[str]:
    elements = int(run["elements"])
    return [
        name,
        f"{int(run['patches']):,}",
        f"{elements:,}",
        f"{int(run['elements_with_cells']) / elements:.1%}",
        f"{figure(path.stat().st_size / 1e6)} MB{', gzipped' if path.suffix == '.gz' else ''}",
    ]


def _growth(work: str, unit: str, costs: dict[str, float]) -> list[str]:
    row = [work, *(f"{figure(cost)} {unit}" for cost in costs.values())]
    for name in ("large", "patches"):
        ratios = (costs[name] / costs[base] for base in ("small", "paper3"))
        row.append(", ".join(f"{ratio:.2f}x{missed(ratio > TARGET)}" for ratio in ratios))
    return row


def report(setting: Setting) -> str:
    models = {"paper3": (PAPER3, PAPER3_LEVEL)}
    for name in GENERATED:
        models[name] = _generate(name, setting.build / "models"), sphere_model.LEVEL

    runs: dict[tuple[str, str], list[dict[str, str]]] = {}
    for _ in range(setting.few_runs):
        for name, arguments in models.items():
            for run in setting.rows("bench_growth", *arguments):
                runs.setdefault((name, run["stage"]), []).append(run)

    def cost(name: str, stage: str, column: str) -> float:
        return min(float(run[column]) / int(run["elements"]) for run in runs[name, stage])

    descriptions = table(
        ("Model", "Patches", "Elements", "Crossed by the level set", "File"),
        (_description(name, path, runs[name, "linear"][0]) for name, (path, _) in models.items()),
    )
    growths = table(
        ("For each element", *models, "large to small, to paper3", "patches to small, to paper3"),
        (
            _growth(f"{work}, {what}", unit, {n: scale * cost(n, stage, column) for n in models})
            for column, what, unit, scale in MEASURES
            for stage, work in STAGES.items()
        ),
    )
    return f"{descriptions}\n\n{growths}\n\nThe target for each ratio is at most {TARGET}x."
