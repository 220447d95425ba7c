"""A model's splines, as arrays and as a file."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable

from . import _arguments as check
from . import _c
from ._c import library
from ._call import Progress, call, call_with_progress, default_options
from ._queries import Queries
from ._spline import Spline


class Exporting(Queries):
    """A part of Model."""

    def splines(self, field: str | None = None) -> list[Spline]:
        """A field, or with None the geometry, patch by patch.

        A derived field or a warp is refused unless it is a spline on a basis that it is made from.
        """
        number = self._field_or_geometry(field)
        return [
            Spline._made_by(library.hcmap_model_spline, self._handle, number, patch)
            for patch in range(self.patch_count)
        ]

    def save(
        self,
        path: check.Path,
        fields: Iterable[str] | None = None,
        *,
        progress: Progress | None = None,
    ) -> None:
        """Writes G+Smo's XML, gzipped if the name ends in `.gz`, whole or not at all.

        fields: the names of those to write; by default, all. See `splines` for derived ones.
        """
        options = default_options(_c.SaveOptions, library.hcmap_save_options_init)
        if fields is not None:
            options.fields = self._selection(fields)
        call_with_progress(
            library.hcmap_model_save,
            *(self._handle, check.path(path), options),
            hook=options.progress,
            progress=progress,
        )

    def _xml(self) -> bytes:
        text = ctypes.c_void_p()
        try:
            call(library.hcmap_model_to_xml, self._handle, None, ctypes.byref(text))
            return ctypes.string_at(text)
        finally:
            library.hcmap_free(text)
