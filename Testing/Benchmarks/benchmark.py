"""Runs one part of the benchmark, and prints its tables. Scripts/benchmark.sh starts it."""

from __future__ import annotations

import argparse
import os
import platform
import re
from collections.abc import Callable
from pathlib import Path

import part_first_picture
import part_formulas
import part_paper
import part_paper3
import part_ranks
import part_seams
import part_solids
import part_targets
from measuring import ROOT, Setting, output_of, require

MANUAL = ROOT / "docs/performance.md"


def hardware(setting: Setting) -> str:
    processor = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    cache = (setting.build / "CMakeCache.txt").read_text()
    compiler = re.findall(r"^CMAKE_C_COMPILER:\w+=(.*)", cache, re.M)[0]
    return (
        f"Hardware: {processor[1] if processor else platform.machine()}, "
        f"{len(os.sched_getaffinity(0))} cores, {memory / 2**30:.0f} GiB. "
        f"Compiler: {output_of(compiler, '--version').splitlines()[0]}."
    )


PARTS: dict[str, Callable[[Setting], str]] = {
    "hardware": hardware,
    "targets": part_targets.report,
    "map": lambda setting: setting.run("bench_map", setting.runs).strip(),
    "read": part_paper3.reading,
    "paper": part_paper.report,
    "seams": part_seams.report,
    "formulas": part_formulas.report,
    "solids": part_solids.report,
    "first-picture": part_first_picture.report,
    "ranks": part_ranks.report,
}


def update_manual(part: str, text: str) -> None:
    begin, end = f"<!-- begin {part} -->\n", f"<!-- end {part} -->\n"
    before, _, rest = MANUAL.read_text().partition(begin)
    _, found, after = rest.partition(end)
    require(bool(found), f"{MANUAL} has no place marked for {part}")
    MANUAL.write_text(f"{before}{begin}{text}\n\n{end}{after}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--runs", type=int, required=True)
    parser.add_argument("--update-docs", action="store_true")
    options = parser.parse_args()

    images = (MANUAL.parent if options.update_docs else options.build) / "images"
    text = PARTS[options.part](Setting(options.build, images, options.runs))
    print(f"## {options.part}\n\n{text}\n")
    if options.update_docs:
        update_manual(options.part, text)


if __name__ == "__main__":
    main()
