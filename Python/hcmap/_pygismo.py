"""Models of pygismo's objects, which show their boxes and weights only in XML."""

from __future__ import annotations

import io
from collections.abc import Mapping
from typing import Any

from ._call import warn
from ._model import Model


def from_pygismo(geometry: Any, fields: Mapping[str, Any] | None = None) -> Model:
    """A model of a geometry and its fields, each a gsMultiPatch or a single patch.

    In place of the geometry, a gsFileData gives all that it holds, with the digits that it has.
    """
    import pygismo

    def multi_patch(spline: Any) -> Any:
        if isinstance(spline, pygismo.core.gsMultiPatch):
            return spline
        patches = pygismo.core.gsMultiPatch()
        patches.addPatch(spline)
        return patches

    def text_of(name: str, spline: Any) -> io.StringIO:
        data = spline
        if not isinstance(spline, pygismo.io.gsFileData):
            data = pygismo.io.gsFileData()
            data.setFloatPrecision(17)
            data.addWithLabel(multi_patch(spline), name)
        text = io.StringIO(str(data))
        text.name = "pygismo"
        return text

    texts = [text_of(*named) for named in [("geometry", geometry), *(fields or {}).items()]]
    model = Model(texts)
    warn(model.warnings, 1)
    return model
