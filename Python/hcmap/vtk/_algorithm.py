"""What VTK's macros give a C++ algorithm: settings, errors, warnings and progress."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Callable

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkObject, vtkOutputWindow, vtkSMPTools
from vtkmodules.vtkCommonMisc import vtkErrorCode

from .._c import library
from .._errors import Error
from ._properties import PROPERTIES, attributes_for

_CHECKS_ABORT = hasattr(VTKPythonAlgorithmBase, "CheckAbort")  # From VTK 9.3.
_ERROR_CODES = {
    "io": vtkErrorCode.CannotOpenFileError,
    "format": vtkErrorCode.FileFormatError,
    "topology": vtkErrorCode.FileFormatError,
}


def _thread_limit() -> int:
    """That of vtkSMPTools, or 0. The sequential backend says 1, though nobody asked for it."""
    if vtkSMPTools.GetBackend() != "Sequential":
        return int(vtkSMPTools.GetEstimatedNumberOfThreads())
    asked = os.environ.get("VTK_SMP_MAX_THREADS", "")
    return int(asked) if asked.isdecimal() else 0


class Aborted(Exception):
    """Carries AbortExecute out of the library."""


class Algorithm(VTKPythonAlgorithmBase):  # type: ignore[misc]
    """A failure gives an error message, an error code and an empty output.

    The request still succeeds, since filters downstream would otherwise keep the last good result.
    """

    _error_code: int = vtkErrorCode.NoError

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith(__package__):
            for declared in PROPERTIES.get(cls.__name__, ()):
                for name, member in declared.members().items():
                    setattr(cls, name, member)
            for name, attribute in attributes_for(cls).items():
                setattr(cls, name, attribute)

    def __init__(self, **ports: Any) -> None:
        super().__init__(**ports)
        self._settings: dict[str, Any] = {}

    if TYPE_CHECKING:

        def __getattr__(self, accessor: str) -> Any: ...

    def ProcessRequest(self, request: Any, inputs: Any, outputs: Any) -> Any:
        before = library.hcmap_limit_threads(_thread_limit())
        try:
            return super().ProcessRequest(request, inputs, outputs)
        finally:
            library.hcmap_limit_threads(before)

    def GetErrorCode(self) -> int:
        return self._error_code

    def GetOutput(self) -> Any:
        return self.GetOutputDataObject(0)

    def _assign(self, properties: dict[str, Any]) -> None:
        for name, value in properties.items():
            if not hasattr(getattr(type(self), name, None), "__set__"):
                raise TypeError(f"{type(self).__name__} has no property {name!r}")
            setattr(self, name, value)

    def _forget_abort(self) -> None:
        """An abort ends one update, but newer executives leave its flags set."""
        self.AbortExecuteOff()
        if _CHECKS_ABORT:
            self.SetAbortOutput(False)

    def _set(self, name: str, value: object) -> None:
        if getattr(self, name) != value:
            setattr(self, name, value)
            self.Modified()

    def _progress(self, start: float = 0, end: float = 1) -> Callable[[float], None]:
        def report(fraction: float) -> None:
            self.UpdateProgress(start + fraction * (end - start))
            if self.CheckAbort() if _CHECKS_ABORT else self.GetAbortExecute():
                raise Aborted

        return report

    @contextmanager
    def _reporting_errors(self) -> Iterator[None]:
        self._error_code = vtkErrorCode.NoError
        self._forget_abort()
        try:
            yield
        except Aborted:
            pass
        except Error as error:
            self._error_code = _ERROR_CODES.get(error.status, vtkErrorCode.UnknownError)
            self._say("ErrorEvent", "ERROR", str(error))

    def _warn(self, sentence: str) -> None:
        self._say("WarningEvent", "Warning", sentence)

    def _say(self, event: str, heading: str, sentence: str) -> None:
        if not vtkObject.GetGlobalWarningDisplay():
            return
        text = f"{heading}: {type(self).__name__}: {sentence}\n"
        window = vtkOutputWindow.GetInstance()
        if self.HasObserver(event):
            self.InvokeEvent(event, text)
        elif event == "ErrorEvent":
            window.DisplayErrorText(text)
        else:
            window.DisplayWarningText(text)
