"""Models that change with time."""

from __future__ import annotations

import json
import os
import threading
from collections.abc import Iterable, Sequence
from typing import Callable, overload

from . import _arguments as check
from ._c import library
from ._call import Handle, Progress, call_with_progress, warn
from ._errors import refusal
from ._model import Model, read_options


def read_series(
    paths: check.Path | Iterable[check.Path],
    *extra: check.Path,
    geometry: str | None = None,
    find_interfaces: bool = True,
    seam_tolerance: float = 0.0,
    progress: Progress | None = None,
) -> Series:
    """A sequence of models, one for each time step, which are read when they are asked for.

    paths: a file for each step, one file with `<xmlfile time=...>` elements, or a `.series` file.
    extra: files that join every step. Those that differ only in a number, as u_0.xml and u_1.xml
        do, pair up with the steps.
    The other arguments are those of `read`; `progress` hears of the opening and of each step.
    """
    return Series(
        paths,
        *extra,
        geometry=geometry,
        find_interfaces=find_interfaces,
        seam_tolerance=seam_tolerance,
        progress=progress,
    )


class Series(Sequence[Model]):
    """The time steps of a model. See `read_series`. Each access reads its step anew."""

    __module__ = "hcmap"

    _model_type = Model

    def __init__(
        self,
        paths: check.Path | Iterable[check.Path],
        *extra: check.Path,
        geometry: str | None = None,
        find_interfaces: bool = True,
        seam_tolerance: float = 0.0,
        progress: Progress | None = None,
    ) -> None:
        files, times = list_steps(
            [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)
        )
        options = read_options(geometry, find_interfaces, seam_tolerance)
        self._gluing = find_interfaces, seam_tolerance
        self._progress = progress
        self._lock = threading.Lock()
        self._handle = Handle(library.hcmap_series_destroy)
        call_with_progress(
            library.hcmap_series_open,
            *(
                check.paths(files),
                None if times is None else check.reals(times, "times").ctypes,
                len(files),
            ),
            *(check.paths(extra), len(extra), options, self._handle.out),
            hook=options.progress,
            progress=progress,
        )

    @property
    def times(self) -> list[float]:
        """Rising; 0, 1, 2... unless the files say otherwise."""
        return self._stated_times() or [0.0]

    def __len__(self) -> int:
        return int(library.hcmap_series_step_count(self._handle))

    @overload
    def __getitem__(self, index: int) -> Model: ...

    @overload
    def __getitem__(self, index: slice) -> list[Model]: ...

    def __getitem__(self, index: int | slice) -> Model | list[Model]:
        steps = range(len(self))[index]
        if isinstance(steps, range):
            return [self[step] for step in steps]
        model = self._read(library.hcmap_series_read, steps, progress=self._progress)
        warn(model.warnings, 1)
        return model

    def __repr__(self) -> str:
        return (
            f"<hcmap.Series: {len(self)} steps, from time {self.times[0]:g} to {self.times[-1]:g}>"
        )

    def _stated_times(self) -> list[float]:
        times = library.hcmap_series_times(self._handle)
        return list(times[: len(self)]) if times else []

    def _read(
        self, read: Callable[..., int], *arguments: object, progress: Progress | None
    ) -> Model:
        with self._lock:
            model = self._model_type._made_by(read, self._handle, *arguments, progress=progress)
        model._gluing = self._gluing
        return model


def list_steps(paths: Sequence[check.Path]) -> tuple[Sequence[check.Path], list[float] | None]:
    """The files and times that ParaView's `.series` file lists, or else the paths as they are."""
    listing = os.fsdecode(paths[0]) if paths else ""
    if not listing.endswith(".series"):
        return paths, None
    try:
        with open(listing, "rb") as file:
            entries = json.load(file)["files"]
        files = [os.path.join(os.path.dirname(listing), entry["name"]) for entry in entries]
        times = [float(entry["time"]) for entry in entries]
    except (OSError, ValueError) as cause:
        raise refusal(
            f"{listing}: {cause}", "io" if isinstance(cause, OSError) else "format"
        ) from None
    except (KeyError, TypeError):
        files = []
    if not files:
        raise refusal(f'{listing}: "files" must list a "name" and a "time" for each step', "format")
    return files, times
