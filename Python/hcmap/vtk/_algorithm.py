"""What VTK's macros give a C++ algorithm: settings, errors, warnings and progress."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Callable

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkObject, vtkOutputWindow
from vtkmodules.vtkCommonMisc import vtkErrorCode

from .._errors import Error
from ._properties import PROPERTIES

_ERROR_CODES = {
    "io": vtkErrorCode.CannotOpenFileError,
    "format": vtkErrorCode.FileFormatError,
    "topology": vtkErrorCode.FileFormatError,
}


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

    def __init__(self, **ports: Any) -> None:
        super().__init__(**ports)
        self._settings: dict[str, Any] = {}

    if TYPE_CHECKING:

        def __getattr__(self, accessor: str) -> Any: ...

    def GetErrorCode(self) -> int:
        return self._error_code

    def GetOutput(self) -> Any:
        return self.GetOutputDataObject(0)

    def _set(self, name: str, value: object) -> None:
        if getattr(self, name) != value:
            setattr(self, name, value)
            self.Modified()

    def _progress(self, start: float = 0, end: float = 1) -> Callable[[float], None]:
        def report(fraction: float) -> None:
            self.UpdateProgress(start + fraction * (end - start))
            if self.GetAbortExecute():
                raise Aborted

        return report

    @contextmanager
    def _reporting_errors(self) -> Iterator[None]:
        self._error_code = vtkErrorCode.NoError
        # Not every VTK clears an earlier run's abort.
        self.AbortExecuteOff()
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
