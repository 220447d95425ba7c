"""Stands in for ParaView's vtkFileSeriesReader, which cannot call a reader written in Python."""

from __future__ import annotations

import bisect
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .._errors import Error
from ..vtk import HierarchicalSplineReader

_SERIES = ".series"


class SeriesReader(HierarchicalSplineReader):
    """Takes files with the times 0, 1, 2..., or one `.series` file that gives their times."""

    def __init__(self) -> None:
        super().__init__()
        self._names: tuple[str, ...] = ()
        self._steps: dict[float, str] = {}

    def GetReader(self) -> SeriesReader:
        return self

    def AddFileName(self, name: str | None) -> None:
        self._set("_names", (*self._names, name or ""))
        self._steps = {}

    def RemoveAllFileNames(self) -> None:
        self._set("_names", ())
        self._steps = {}

    def GetCurrentFileName(self) -> str:
        return str(self._file_name or "")

    def CanReadFile(self, path: Any) -> int:
        try:
            return super().CanReadFile(next(iter(_list_steps((path or "",)).values())))
        except Error:
            return 0

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        information = outputs.GetInformationObject(0)
        information.Remove(Pipeline.TIME_STEPS())
        information.Remove(Pipeline.TIME_RANGE())
        with suppress(Error):
            times = self._times()
            if len(times) > 1 or self._names[0].endswith(_SERIES):
                information.Set(Pipeline.TIME_STEPS(), times, len(times))
                information.Set(Pipeline.TIME_RANGE(), (times[0], times[-1]), 2)
        return super().RequestInformation(request, inputs, outputs)

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        status = super().RequestData(request, inputs, outputs)
        information = outputs.GetInformationObject(0)
        if information.Has(Pipeline.TIME_STEPS()):
            time = self._step_at(information.Get(Pipeline.UPDATE_TIME_STEP()))
            self.GetOutputData(outputs, 0).GetInformation().Set(
                vtkDataObject.DATA_TIME_STEP(), time
            )
        return status

    def _file_at(self, time: float | None) -> str:
        step = self._step_at(time)
        self._file_name = self._steps[step]
        return self._steps[step]

    def _step_at(self, time: float | None) -> float:
        times = self._times()
        return times[0 if time is None else max(bisect.bisect_right(times, time) - 1, 0)]

    def _times(self) -> list[float]:
        self._steps = self._steps or _list_steps(self._names)
        return sorted(self._steps)


def _list_steps(names: tuple[str, ...]) -> dict[float, str]:
    if not names:
        raise Error("no file is given")
    if not names[0].endswith(_SERIES):
        return {float(step): name for step, name in enumerate(names)}

    series = Path(names[0])
    try:
        entries = json.loads(series.read_bytes())["files"]
        steps = {float(entry["time"]): str(series.parent / entry["name"]) for entry in entries}
    except (OSError, ValueError) as error:
        raise Error(f"{series}: {error}") from None
    except (KeyError, TypeError):
        steps = {}
    if not steps:
        raise Error(f'{series}: "files" must list a "name" and a "time" for each step')
    return steps
