"""The reader."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from vtkmodules.vtkCommonCore import vtkDataArraySelection, vtkStringArray, vtkWeakReference
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .._arguments import Path
from .._c import library
from .._call import Progress
from .._errors import Error
from .._model import Model, can_read
from .._series import Series, list_steps
from ._algorithm import Aborted, Algorithm
from ._provenance import MeshOptions, Provenance
from ._step import QuietSeries, Step

_AUTOMATIC = "Automatic"


class _Source(NamedTuple):
    """All that a series depends on."""

    paths: tuple[Path, ...]
    extra: tuple[Path, ...]
    geometry: str | None
    find_interfaces: bool
    seam_tolerance: float


def _as_tuple(paths: Path | Iterable[Path]) -> tuple[Path, ...]:
    many = [paths] if isinstance(paths, (str, bytes, os.PathLike)) else paths
    return tuple(os.fspath(path) for path in many)


class HierarchicalSplineReader(Algorithm):
    """Reads G+Smo's `.xml` and `.xml.gz` files, and gives a vtkUnstructuredGrid of the model.

    The output also carries the splines, for the filters of this package. The reader answers
    requests for times, pieces and ghost levels. The files are read once: call Reload when they
    change.
    """

    def __init__(self, **properties: Any) -> None:
        super().__init__(nInputPorts=0, nOutputPorts=1, outputType="vtkUnstructuredGrid")
        self._file_names: tuple[Path, ...] = ()
        self._extra_files: tuple[Path, ...] = ()

        self._opened: dict[_Source, Series] = {}
        self._step: Step | None = None
        self._last_warnings: list[str] = []
        self._geometry_choices = vtkStringArray()
        # The selection also remembers the choices made for other files.
        self._selection = vtkDataArraySelection()
        self._offer(None)

        owner = vtkWeakReference()
        owner.Set(self)
        self._selection.AddObserver(
            "ModifiedEvent", lambda *_: owner.Get() and owner.Get().Modified()
        )
        self._assign(properties)

    def CanReadFile(self, path: Path | None) -> int:
        """Whether the start of a file looks like G+Smo's XML."""
        try:
            return int(path is not None and can_read(list_steps([path])[0][0]))
        except Error:
            return 0

    def SetFileName(self, path: Path | None) -> None:
        self._set("_file_names", () if path is None else (os.fspath(path),))

    def GetFileName(self) -> Path | None:
        """In a series, the first."""
        return next(iter(self._file_names), None)

    def AddFileName(self, path: Path | None) -> None:
        """One more time step, in place of SetFileName."""
        self._set("_file_names", (*self._file_names, os.fspath(path or "")))

    def RemoveAllFileNames(self) -> None:
        self._set("_file_names", ())

    def SetFileNames(self, paths: Path | Iterable[Path]) -> None:
        """The time steps, in place of SetFileName."""
        self._set("_file_names", _as_tuple(paths))

    def GetFileNames(self) -> tuple[Path, ...]:
        return self._file_names

    def GetCurrentFileName(self) -> str:
        """The file of the step that was read last."""
        for series in self._opened.values():
            return os.fsdecode(
                library.hcmap_series_path(series._handle, self._step.index if self._step else 0)
            )
        return os.fsdecode(self.GetFileName() or "")

    def AddExtraFile(self, path: Path | None) -> None:
        """One more file, whose geometry or fields join the model."""
        if path:
            self._set("_extra_files", (*self._extra_files, os.fspath(path)))

    def RemoveAllExtraFiles(self) -> None:
        self._set("_extra_files", ())

    def SetExtraFiles(self, paths: Path | Iterable[Path]) -> None:
        self._set("_extra_files", _as_tuple(paths))

    def GetExtraFiles(self) -> tuple[Path, ...]:
        return self._extra_files

    def Reload(self) -> None:
        """Forgets what has been read, so that the next update reads the files again."""
        self._opened, self._step, self._last_warnings = {}, None, []
        self.Modified()

    def GetGeometryChoices(self) -> vtkStringArray:
        """The names that SetGeometry takes, after UpdateInformation."""
        return self._geometry_choices

    def GetPointDataArraySelection(self) -> vtkDataArraySelection:
        """Which fields become point arrays; all, by default. UpdateInformation lists them."""
        return self._selection

    def GetNumberOfPointArrays(self) -> int:
        return len(self._fields)

    def GetPointArrayName(self, index: int) -> str | None:
        return self._fields[index] if 0 <= index < len(self._fields) else None

    def GetPointArrayStatus(self, name: str) -> int:
        return int(self._selection.ArrayIsEnabled(name))

    def SetPointArrayStatus(self, name: str, status: int) -> None:
        self._selection.SetArraySetting(name, status)

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        information = outputs.GetInformationObject(0)
        information.Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
        information.Remove(Pipeline.TIME_STEPS())
        information.Remove(Pipeline.TIME_RANGE())
        self._forget_abort()
        # ParaView asks after each property that it sets, so a failure may be mended by the next
        # one. It is RequestData that reports those that remain.
        with suppress(Error, Aborted):
            series = self._open(self._progress(0, 0.4))
            if times := series._stated_times():
                information.Set(Pipeline.TIME_STEPS(), times, len(times))
                information.Set(Pipeline.TIME_RANGE(), (times[0], times[-1]), 2)
            self._read(series, self._step.index if self._step else 0, self._progress(0.4))
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        information = outputs.GetInformationObject(0)
        with self._reporting_errors():
            series = self._open(self._progress(0, 0.2))
            index = 0
            if information.Has(Pipeline.UPDATE_TIME_STEP()):
                time = information.Get(Pipeline.UPDATE_TIME_STEP())
                index = library.hcmap_series_step_at(series._handle, time)
            share_of_reading = 0 if self._step and self._step.index == index else 0.5
            step, model = self._read(series, index, self._progress(0.2, 0.5))
            options = MeshOptions.asked_of(self, information)
            output = self.GetOutputData(outputs, 0)
            warnings = Provenance(step, model, options).make_mesh(
                output,
                filter(self._selection.ArrayIsEnabled, self._fields),
                self._progress(share_of_reading),
            )
            if times := series._stated_times():
                output.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), times[index])
            if options.piece == 0:
                self._warn_of_what_is_new(warnings)
        return 1

    def _open(self, progress: Progress) -> Series:
        geometry = None if self.GetGeometry() == _AUTOMATIC else self.GetGeometry()
        source = _Source(
            self._file_names,
            self._extra_files,
            geometry,
            self.GetFindInterfaces(),
            self.GetSeamTolerance(),
        )
        if source not in self._opened:
            self._opened, self._step, self._last_warnings = {}, None, []
            self._opened[source] = QuietSeries(
                source.paths,
                *source.extra,
                geometry=geometry,
                find_interfaces=source.find_interfaces,
                seam_tolerance=source.seam_tolerance,
                progress=progress,
            )
            # The output holds the series, and must not hold the reader through that.
            self._opened[source]._progress = None
        return self._opened[source]

    def _read(self, series: Series, index: int, progress: Progress) -> tuple[Step, Model]:
        """A step, and the model of it that has the selected arrays, whose contents it offers."""
        if self._step is None or self._step.index != index:
            self._step = None
            self._step = Step(series, index, progress)
        step, selection = self._step, self._selection
        names = map(selection.GetArrayName, range(selection.GetNumberOfArrays()))
        models = map(step.model_with, filter(selection.ArrayIsEnabled, names))
        model = next((model for model in models if model is not step.model), step.model)
        self._offer(model)
        return step, model

    def _offer(self, model: Model | None) -> None:
        self._fields = model.field_names if model else []
        for name in self._fields:
            self._selection.AddArray(name)
        self._geometry_choices.Reset()
        for name in _AUTOMATIC, *(model.geometry_choices if model else []):
            self._geometry_choices.InsertNextValue(name)

    def _warn_of_what_is_new(self, warnings: list[str]) -> None:
        # The steps of a series say the same of different files.
        causes = [warning.split(": ", 1)[-1] for warning in warnings]
        for warning, cause in zip(warnings, causes):
            if cause not in self._last_warnings:
                self._warn(warning)
        self._last_warnings = causes
