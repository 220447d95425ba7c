"""Python values as C arguments. ctypes would cut a large integer or a text short in silence."""

from __future__ import annotations

import ctypes
import numbers
import operator
import os
from collections.abc import Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError

Path = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]

_INT_MAX = 2**31 - 1


def integer(value: int, name: str, low: int = 0, high: int = _INT_MAX) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not low <= number <= high:
        raise ArgumentError(f"{name} must be from {low} to {high}, not {number}")
    return number


def integer64(value: int, name: str) -> int:
    return integer(value, name, -(2**63), 2**63 - 1)


def real(value: object, name: str) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    return float(value)


def choice(value: str, name: str, choices: Sequence[str]) -> int:
    """The place of `value` among `choices`, whatever its case."""
    if isinstance(value, str) and value.lower() in choices:
        return choices.index(value.lower())
    raise ArgumentError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def text(value: str, name: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return _terminable(value.encode("utf-8", "surrogateescape"), name)


def path(value: Path) -> bytes:
    return _terminable(os.fsencode(value), "a path")


def paths(values: Sequence[Path]) -> ctypes.Array[ctypes.c_char_p]:
    return (ctypes.c_char_p * len(values))(*map(path, values))


def _terminable(value: bytes, name: str) -> bytes:
    if b"\0" in value:
        raise ArgumentError(f"{name} cannot hold a null character")
    return value


def reals(values: ArrayLike, name: str) -> NDArray[np.float64]:
    array = _array(values, name)
    if array.size and array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype.name}")
    return np.require(array, np.float64, ["C", "A"])


def integers(values: ArrayLike, name: str) -> NDArray[np.int64]:
    array = _array(values, name)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers of at most 64 bits, not {array.dtype.name}")
    if array.size and array.dtype == np.uint64 and int(array.max()) >> 63:
        raise ArgumentError(f"{name} must be below 2**63")
    return np.require(array, np.int64, ["C", "A"])


def _array(values: Any, name: str) -> NDArray[Any]:
    # NumPy takes a set or a generator for one object.
    if hasattr(values, "__iter__") and not isinstance(values, (Sequence, np.ndarray, np.generic)):
        values = values if hasattr(values, "__array__") else list(values)
    try:
        return np.asarray(values)
    except ValueError:
        raise ArgumentError(f"the rows of {name} differ in length") from None
