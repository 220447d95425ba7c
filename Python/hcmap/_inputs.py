"""What `read` takes: paths, open files, and lists of those."""

from __future__ import annotations

import ctypes
import gzip
import os
import re
import zlib
from collections.abc import Iterable
from typing import IO, Any, Union

from . import _arguments as check
from . import _c
from ._errors import refusal

File = Union[check.Path, IO[str], IO[bytes]]


def inputs(files: Iterable[File | Iterable[File]]) -> ctypes.Array[_c.Input]:
    records = [_input(file) for entry in files for file in _listed(entry)]
    if not records:
        raise TypeError("a model needs at least one path")
    return (_c.Input * len(records))(*records)


def _listed(entry: Any) -> Iterable[Any]:
    is_one = isinstance(entry, (str, bytes, os.PathLike)) or hasattr(entry, "read")
    return entry if isinstance(entry, Iterable) and not is_one else [entry]


def _input(file: Any) -> _c.Input:
    if not hasattr(file, "read"):
        return _c.Input(check.path(file))
    name = getattr(file, "name", None)
    path = check.path(name if isinstance(name, (str, bytes, os.PathLike)) and name else "stream")
    content = file.read()
    if isinstance(content, str):
        # Text has been decoded already, whatever it declares.
        content = re.sub(r"\A(\W*<\?xml[^>]*?)encoding\s*=\s*[\"'][^\"']*.", r"\1", content)
        content = content.encode("utf-8", "surrogateescape")
    elif content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error) as cause:
            message = f"{os.fsdecode(path)}: the compressed file is damaged: {cause}"
            raise refusal(message, "format") from None
    return _c.Input(path, bytes(content), len(content))
