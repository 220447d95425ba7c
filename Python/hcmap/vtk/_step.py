"""One time step of a reader's files."""

from __future__ import annotations

from contextlib import suppress

from .._arguments import text
from .._c import library
from .._call import Progress
from .._errors import Error
from .._model import Model
from .._series import Series


class _QuietModel(Model):
    """Its warnings go to VTK's output window instead."""

    def _warn(self, sentences: list[str], depth: int) -> None:
        pass


def quiet(model: Model) -> Model:
    twin = _QuietModel.__new__(_QuietModel)
    vars(twin).update(vars(model))
    return twin


class QuietSeries(Series):
    _model_type = _QuietModel


class Step:
    def __init__(self, series: Series, index: int, progress: Progress) -> None:
        self._series, self.index = series, index
        self.model = series._read(library.hcmap_series_read, index, progress=progress)
        self._merged: Model | None = None

    def model_with(self, field: str) -> Model:
        """The step's model, unless only that of all steps at once has the field, such as T_2."""
        if self.model._own_name(field) is None and self._merged is None:
            with suppress(Error):
                read = library.hcmap_series_read_merged
                self._merged = self._series._read(
                    read, self.index, text(field, "field"), progress=None
                )
        has_it = (m for m in (self.model, self._merged) if m is not None and m._own_name(field))
        return next(has_it, self.model)
