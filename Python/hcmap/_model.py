"""A spline model: read from files, made of splines, or derived from another."""

from __future__ import annotations

import ctypes
import io
import re
from collections.abc import Iterable, Mapping
from typing import Any, Callable

from . import _arguments as check
from . import _c
from ._c import library
from ._call import (
    Handle,
    Progress,
    call_with_progress,
    default_options,
    warn,
)
from ._errors import ArgumentError
from ._exporting import Exporting
from ._inputs import File, inputs
from ._measuring import Measuring
from ._meshing import Meshing
from ._spline import Spline


def can_read(path: check.Path) -> bool:
    """Whether the start of a file looks like G+Smo's XML. No promise that it will read."""
    return bool(library.hcmap_can_read(check.path(path)))


def read(
    *paths: File | Iterable[File],
    geometry: str | None = None,
    find_interfaces: bool = True,
    seam_tolerance: float = 0.0,
    progress: Progress | None = None,
) -> Model:
    """Reads one or more `.xml` or `.xml.gz` files of G+Smo into one model, or raises Error.

    paths: each may also be an open file, or a list.
    geometry: the name of the object that is the shape. By default the one whose name or form says
        so, else the first that can be, with a warning.
    find_interfaces: whether to glue sides that meet though no interface is listed for them.
    seam_tolerance: the widest gap between sides that is still glued, as a share of the diagonal.
    progress: called with a fraction that rises to 1. An exception from it stops the work.
    """
    model = Model(
        *paths,
        geometry=geometry,
        find_interfaces=find_interfaces,
        seam_tolerance=seam_tolerance,
        progress=progress,
    )
    warn(model.warnings, 1)
    return model


def read_options(
    geometry: str | None, find_interfaces: bool, seam_tolerance: float
) -> _c.ReadOptions:
    options = default_options(_c.ReadOptions, library.hcmap_read_options_init)
    options.geometry = None if geometry is None else check.text(geometry, "geometry")
    options.find_interfaces = find_interfaces
    options.seam_tolerance = check.real(seam_tolerance, "seam_tolerance")
    return options


class Model(Meshing, Measuring, Exporting):
    """One geometry, its fields, and the hierarchical mesh that they live on. See `read`.

    A model never changes, and threads may share it. A `field` is one of `field_names`, and a
    `component` counts from 0 or is "x", "y" or "z", None being a vector's length or a scalar
    as it is.
    """

    __module__ = "hcmap"

    # What it takes to make it again: find_interfaces and seam_tolerance, or what derived it.
    _gluing: tuple[bool, float] = (True, 0.0)
    _derivation: tuple[Model, str, tuple[Any, ...]] | None = None

    def __init__(
        self,
        *paths: File | Iterable[File],
        geometry: str | None = None,
        find_interfaces: bool = True,
        seam_tolerance: float = 0.0,
        progress: Progress | None = None,
    ) -> None:
        """As `read`, but leaves the warnings in `warnings` without issuing them."""
        files = inputs(paths)
        options = read_options(geometry, find_interfaces, seam_tolerance)
        self._build(
            library.hcmap_model_read_inputs, files, len(files), options=options, progress=progress
        )

    @classmethod
    def from_splines(
        cls,
        geometry: Spline | Iterable[Spline] | None,
        fields: Mapping[str, Spline | Iterable[Spline]] | None = None,
        *,
        find_interfaces: bool = True,
        seam_tolerance: float = 0.0,
        progress: Progress | None = None,
    ) -> Model:
        """The model of a geometry and its fields: each a Spline, or a list with one for each patch.

        Without a geometry, the fields are shown over their parameters. See `read` for the rest.
        """
        shape = None if geometry is None else _Patches(geometry, "the geometry")
        named = {name: _Patches(f, f"the field {name!r}") for name, f in (fields or {}).items()}
        parts = [*([shape] if shape else []), *named.values()]
        count = len(parts[0].handles) if parts else 0
        for part in parts:
            if len(part.handles) != count:
                raise ArgumentError(
                    f"{part.role} has {len(part.handles)} patches, and {parts[0].role} has {count}"
                )
        records = [
            _c.NamedSplines(check.text(name, "a field's name"), f.handles)
            for name, f in named.items()
        ]
        model = cls.__new__(cls)
        model._build(
            library.hcmap_model_from_splines,
            *(count, shape and shape.handles),
            *(len(records), (_c.NamedSplines * len(records))(*records)),
            options=read_options(None, find_interfaces, seam_tolerance),
            progress=progress,
        )
        warn(model.warnings, 1)
        return model

    def calculate(self, name: str, function: str, *, progress: Progress | None = None) -> Model:
        """A new model with one more field, or with another of that name. It shares this one's data.

        function: a formula, such as "von_mises(stress(u, 210e3, 0.3))". See docs/formulas.md.
        """
        texts = check.text(name, "name"), check.text(function, "function")
        model = self._derive("calculate", texts, progress)
        self._warn(model.warnings, 2)
        return model

    def warp(self, vectors: str, scale: float = 1.0, *, progress: Progress | None = None) -> Model:
        """A new model, each point of which is moved by `scale` times a field or a formula.

        A scalar moves a surface along its normal. All fields keep their values.
        """
        arguments = check.text(vectors, "vectors"), check.real(scale, "scale")
        return self._derive("warp", arguments, progress)

    def __copy__(self) -> Model:
        return self

    def __deepcopy__(self, memo: object) -> Model:
        return self

    def __getstate__(self) -> dict[str, Any]:
        told = {
            name: getattr(self, name) for name in ("geometry_name", "geometry_choices", "warnings")
        }
        if self._derivation:
            return {"told": told, "derivation": self._derivation}
        state = {"told": told, "gluing": self._gluing}
        try:
            return {**state, "xml": self._xml()}
        except ArgumentError:
            fields = {name: self.splines(name) for name in self.field_names}
            return {**state, "splines": (self.splines(), fields)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        find, tolerance = state.get("gluing", self._gluing)
        gluing: dict[str, Any] = {"find_interfaces": find, "seam_tolerance": tolerance}
        if "derivation" in state:
            parent, step, arguments = state["derivation"]
            twin = parent._derive(step, arguments, None)
        elif "xml" in state:
            twin = Model(io.BytesIO(state["xml"]), geometry=_first_label(state["xml"]), **gluing)
        else:
            twin = Model.from_splines(*state["splines"], **gluing)
        vars(self).update(vars(twin), _told=state["told"])

    def _build(
        self,
        make: Callable[..., int],
        *arguments: object,
        options: _c.ReadOptions,
        progress: Progress | None,
    ) -> None:
        self._gluing = options.find_interfaces, options.seam_tolerance
        self._handle = Handle(library.hcmap_model_destroy)
        call_with_progress(
            make, *arguments, options, self._handle.out, hook=options.progress, progress=progress
        )

    def _derive(self, step: str, arguments: tuple[Any, ...], progress: Progress | None) -> Model:
        make = getattr(library, f"hcmap_model_{step}")
        model = self._made_by(make, self._handle, *arguments, progress=progress)
        model._derivation = self, step, arguments
        return model

    @classmethod
    def _made_by(
        cls, make: Callable[..., int], *arguments: object, progress: Progress | None
    ) -> Model:
        model = cls.__new__(cls)
        model._handle = Handle(library.hcmap_model_destroy)
        hook = _c.Progress()
        call_with_progress(make, *arguments, hook, model._handle.out, hook=hook, progress=progress)
        return model


def _first_label(xml: bytes) -> str:
    """In a file of ours, that of the geometry."""
    label = xml.partition(b'label="')[2].partition(b'"')[0].decode()
    return re.sub(r"&#(\d+);", lambda reference: chr(int(reference[1])), label)


class _Patches:
    def __init__(self, splines: Any, role: str) -> None:
        self._splines = list(splines) if isinstance(splines, Iterable) else [splines]
        if not all(isinstance(spline, Spline) for spline in self._splines):
            raise TypeError(f"{role} must be an hcmap.Spline, or a list of them")
        self.role = role
        addresses = [spline._handle._as_parameter_ for spline in self._splines]
        self.handles = (ctypes.c_void_p * len(addresses))(*addresses)
