"""What every call of the library needs: errors, warnings, progress and the release of objects."""

from __future__ import annotations

import ctypes
import warnings
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Callable, TypeVar

from . import _c
from ._errors import ArgumentError, Error, SplineWarning

Progress = Callable[[float], object]
_Options = TypeVar("_Options", bound=ctypes.Structure)


class Handle:
    """Owns one object of the library.

    Made before the call that fills it, so that an interruption just after that call leaks nothing.
    """

    def __init__(self, destroy: Callable[..., None]) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        self.out = ctypes.byref(self._as_parameter_)
        self._destroy = destroy

    def __del__(self) -> None:
        self._destroy(self.out)


def default_options(kind: type[_Options], init: Callable[..., None]) -> _Options:
    options = kind()
    init(options, ctypes.sizeof(kind))
    return options


def call(function: Callable[..., int], *arguments: object) -> None:
    """Calls a function that returns a status and takes an error last."""
    error = _c.Error()
    status = _c.STATUSES[function(*arguments, error)]
    if status != "ok":
        exception = (ArgumentError if status == "argument" else Error)(decode(error.message))
        exception.status = status
        raise exception


def call_with_progress(
    function: Callable[..., int], *arguments: object, hook: _c.Progress, progress: Progress | None
) -> None:
    """Calls a function that reports through `hook`. Any exception meanwhile cancels it."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be callable, not {type(progress).__name__}")
    with guarded(progress) as report:
        hook.report = _c.Report(report)
        call(function, *arguments)


@contextmanager
def guarded(callback: Callable[[Any], object] | None) -> Iterator[Callable[[Any], bool]]:
    """Gives a callback that answers whether to go on. What it raises is raised at the end."""
    raised: list[BaseException] = []
    listener = _listen(callback, raised)
    next(listener)
    try:
        yield listener.send
    except Error:
        if not raised:
            raise
    if raised:
        raise raised.pop()


def _listen(
    callback: Callable[[Any], object] | None, raised: list[BaseException]
) -> Generator[bool, Any, None]:
    """Passes on what it receives.

    Python runs a pending signal handler as soon as it enters the callback, and ctypes swallows
    what that raises. A function would be entered outside its `try`; a generator resumes inside it.
    """
    while True:
        try:
            while True:
                received = yield not raised
                if callback is not None and not raised:
                    callback(received)
        except GeneratorExit:
            return
        except BaseException as exception:
            raised.append(exception)


def decode(text: bytes) -> str:
    # A message may quote a path that is not UTF-8.
    return text.decode("utf-8", "backslashreplace")


def strings(count: Callable[[Any], int], item: Callable[..., bytes], owner: Handle) -> list[str]:
    return [decode(item(owner, index)) for index in range(count(owner))]


def warn(sentences: Iterable[str], depth: int) -> None:
    """Blames the line that is `depth` calls above the caller."""
    for sentence in sentences:
        warnings.warn(sentence, SplineWarning, stacklevel=depth + 2)
