"""The evaluation in the paper of Goates, Shepherd and Thomas, beside its published figures."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from measuring import PAPER3, Setting, figure, milliseconds, optional_module, table

# Field evaluations, position evaluations and seconds.
PUBLISHED_LEVEL_SETS = {
    "Marching cubes": (1_758_464, 134_808, 74.4),
    "Full flood": (234_300, 34_154, 20.3),
    "Local flood": (34_890, 34_154, 5.4),
}

Curve = dict[int, float]


@dataclass(frozen=True)
class ScalingTest:
    name: str
    title: str
    size_label: str
    works: dict[str, str]
    """The labels of what bench_paper_scaling measures."""
    published_work: str
    published_seconds: tuple[float, ...]
    """For our sizes, from the smallest."""


# fmt: off
SCALING_TESTS = (
    ScalingTest(
        "global", "Global refinement", "Elements",
        {"blocks": "build from one block", "leaves": "build from a list of elements",
         "darts": "list every dart"},
        "LeafDarts",
        (2.458e-6, 1.3209e-5, 7.2209e-5, 3.84917e-4, 1.61629e-3, 6.20988e-3, 0.0198515, 0.0891848,
         0.413752, 1.97378, 8.45889, 36.7706),
    ),
    ScalingTest(
        "stripes", "Stripes", "Elements with darts of two levels",
        {"blocks": "build from a block for each group", "phi1": "follow phi1 round each"},
        "HierPhi1",
        (1.19488, 1.17036, 1.18518, 1.22288, 1.2235, 1.2405, 1.32854, 1.47429, 1.78595, 2.47806,
         3.96645, 7.44809, 14.3904, 30.9645),
    ),
)
# fmt: on


def _level_sets(setting: Setting) -> str:
    runs = setting.rows("bench_paper_level_set", PAPER3, setting.runs)
    best = {run["method"]: run for run in sorted(runs, key=lambda run: -float(run["seconds"]))}
    baseline = float(best["Marching cubes"]["seconds"])
    published_baseline = PUBLISHED_LEVEL_SETS["Marching cubes"][2]
    rows = []
    for method, (fields, positions, published) in PUBLISHED_LEVEL_SETS.items():
        run = best[method]
        time = float(run["seconds"])
        rows.append(
            [
                method,
                f"{int(run['field_evaluations']):,} ({fields:,})",
                f"{int(run['position_evaluations']):,} ({positions:,})",
                f"{milliseconds(time)} ({published} s)",
                f"{time / baseline:.2g}x ({published / published_baseline:.2g}x)",
                f"{int(run['triangles']):,}",
                f"{int(run['open_edges']):,}",
            ]
        )
    header = ("Field evaluations", "Position evaluations", "Time", "Ratio")
    return table(
        ("Method", *(f"{name} (paper)" for name in header), "Triangles", "Open edges"), rows
    )


def _plot(test: ScalingTest, curves: dict[str, Curve], published: Curve, path: Path) -> bool:
    figures = optional_module("matplotlib.figure")
    if not figures:
        return False
    picture = figures.Figure(figsize=(6.4, 4.4), layout="constrained")
    axes = picture.subplots()
    label = f"The paper's {test.published_work}, on its Apple M3 Max"
    axes.loglog(published.keys(), published.values(), "s--", color="0.4", ms=4, label=label)
    for work, curve in curves.items():
        axes.loglog(curve.keys(), curve.values(), "o-", ms=4, label=f"hcmap: {work}")
    axes.set(title=test.title, xlabel=test.size_label, ylabel="Seconds, on one thread")
    axes.grid(color="0.9")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2, frameon=False, fontsize=9)
    path.parent.mkdir(exist_ok=True)
    picture.savefig(path, dpi=100, metadata={"Software": None})
    return True


def _scaling(setting: Setting) -> str:
    runs = setting.rows("bench_paper_scaling")
    rows, plots = [], []
    for test in SCALING_TESTS:
        curves: dict[str, Curve] = {label: {} for label in test.works.values()}
        for run in runs:
            if run["test"] == test.name:
                curves[test.works[run["work"]]][int(run["size"])] = float(run["seconds"])
        sizes = list(curves[test.works["blocks"]])
        published = dict(zip(sizes, test.published_seconds))

        for size in sorted({max(published), max(sizes)}):
            theirs = f"{figure(published[size])} s" if size in published else ""
            rows += [
                [f"{test.title}: {work}", f"{size:,}", milliseconds(curve[size]), theirs]
                for work, curve in curves.items()
            ]
        path = setting.images / f"scaling-{test.name}.png"
        plots.append(
            f"![{test.title}: time against size](images/{path.name})"
            if _plot(test, curves, published, path)
            else f"{test.title} has no plot: matplotlib is not installed."
        )
    return "\n\n".join([table(("Work", "Size", "Ours", "The paper's algorithm"), rows), *plots])


def report(setting: Setting) -> str:
    return f"{_level_sets(setting)}\n\n{_scaling(setting)}"
