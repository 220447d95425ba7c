"""What the parts of the benchmark share: their setting, the clock and Markdown tables."""

from __future__ import annotations

import csv
import ctypes
import importlib
import math
import re
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parents[2]
PAPER3 = ROOT / "Data/reference/paper3.xml.gz"
PAPER3_FIELD = "f"
PAPER3_LEVEL = 0.15

COMPARISON = ("Work", "Ours", "Peer", "Ratio", "Target")

Work = Callable[[], object]


@dataclass(frozen=True)
class Setting:
    build: Path
    images: Path
    """Where plots go."""
    runs: int
    """For quick work; `few_runs` is for work that takes seconds."""

    @property
    def few_runs(self) -> int:
        return math.ceil(self.runs / 3)

    @property
    def plugin(self) -> str | None:
        """The path of the C++ plugin, if the build has one."""
        note = self.build / "plugin-path.txt"
        return note.read_text().strip() if note.exists() else None

    def run(self, program: str, *arguments: object) -> str:
        """The output of one of the programs in this folder."""
        return output_of(self.build / "Testing/Benchmarks" / program, *arguments)

    def rows(self, program: str, *arguments: object) -> list[dict[str, str]]:
        return list(csv.DictReader(self.run(program, *arguments).splitlines()))


def output_of(*command: object) -> str:
    """What a command prints. Its messages are shown only if it fails."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    require(done.returncode == 0, f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def require(condition: bool, message: str) -> None:
    if not condition:
        raise SystemExit(message)


def optional_module(name: str) -> ModuleType | None:
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


def seconds(work: Work | None) -> float:
    """NaN for a peer that is missing. The result is freed off the clock."""
    if work is None:
        return math.nan
    start = time.perf_counter()
    result = work()
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def resident_bytes(key: str) -> int:
    """`key` is VmRSS for now, or VmHWM for the peak. What is free does not count for the first."""
    ctypes.CDLL(None).malloc_trim(0)
    return 1024 * int(re.findall(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def lowest(rounds: Iterable[Sequence[float]]) -> list[float]:
    """The lowest of each figure over several rounds."""
    return [min(figures) for figures in zip(*rounds)]


def best_seconds(runs: int, *works: Work | None) -> list[float]:
    """The works take turns, so that a busy spell falls on all alike."""
    return lowest([seconds(work) for work in works] for _ in range(runs))


def figure(value: float) -> str:
    """Three significant digits, or all those before the point."""
    return f"{value:.3g}" if value < 100 else f"{value:,.0f}"


def milliseconds(value: float) -> str:
    return f"{figure(1e3 * value)} ms"


def missed(condition: bool) -> str:
    return " (missed)" if condition else ""


def comparison(
    work: str,
    ours: float,
    peer_name: str,
    peer: float,
    target: float | None = None,
    show: Callable[[float], str] = milliseconds,
) -> list[str]:
    """A row under COMPARISON. `target` is the highest ratio of ours to the peer's that will do."""
    verdict = "" if target is None else f"at most {target:g}x{missed(ours / peer > target)}"
    if math.isnan(peer):
        return [work, show(ours), f"{peer_name}: not installed", "", verdict]
    return [work, show(ours), f"{peer_name}: {show(peer)}", f"{ours / peer:.2g}x", verdict]


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)
