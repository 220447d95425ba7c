"""A spline model: read from files, or derived from another."""

from __future__ import annotations

from typing import Callable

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
from ._measuring import Measuring
from ._meshing import Meshing


def can_read(path: check.Path) -> bool:
    """Whether the start of a file looks like G+Smo's XML. No promise that it will read."""
    return bool(library.hcmap_can_read(check.path(path)))


def read(
    *paths: check.Path,
    geometry: str | None = None,
    find_interfaces: bool = True,
    seam_tolerance: float = 0.0,
    progress: Progress | None = None,
) -> Model:
    """Reads one or more `.xml` or `.xml.gz` files of G+Smo into one model, or raises Error.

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


class Model(Meshing, Measuring):
    """One geometry, its fields, and the hierarchical mesh that they live on. See `read`.

    A model never changes, and threads may share it. A `field` is one of `field_names`, and a
    `component` counts from 0, None being a vector's length or a scalar as it is.
    """

    __module__ = "hcmap"

    def __init__(
        self,
        *paths: check.Path,
        geometry: str | None = None,
        find_interfaces: bool = True,
        seam_tolerance: float = 0.0,
        progress: Progress | None = None,
    ) -> None:
        """As `read`, but leaves the warnings in `warnings` without issuing them."""
        if not paths:
            raise TypeError("a model needs at least one path")
        options = read_options(geometry, find_interfaces, seam_tolerance)
        self._handle = Handle(library.hcmap_model_destroy)
        call_with_progress(
            library.hcmap_model_read,
            *(check.paths(paths), len(paths), options, self._handle.out),
            hook=options.progress,
            progress=progress,
        )

    def calculate(self, name: str, function: str, *, progress: Progress | None = None) -> Model:
        """A new model with one more field, or with another of that name. It shares this one's data.

        function: a formula, such as "von_mises(stress(u, 210e3, 0.3))". See docs/formulas.md.
        """
        texts = check.text(name, "name"), check.text(function, "function")
        model = self._made_by(
            library.hcmap_model_calculate, self._handle, *texts, progress=progress
        )
        self._warn(model.warnings, 2)
        return model

    def warp(self, vectors: str, scale: float = 1.0, *, progress: Progress | None = None) -> Model:
        """A new model, each point of which is moved by `scale` times a field or a formula.

        A scalar moves a surface along its normal. All fields keep their values.
        """
        arguments = check.text(vectors, "vectors"), check.real(scale, "scale")
        return self._made_by(library.hcmap_model_warp, self._handle, *arguments, progress=progress)

    @classmethod
    def _made_by(
        cls, make: Callable[..., int], *arguments: object, progress: Progress | None
    ) -> Model:
        model = cls.__new__(cls)
        model._handle = Handle(library.hcmap_model_destroy)
        hook = _c.Progress()
        call_with_progress(make, *arguments, hook, model._handle.out, hook=hook, progress=progress)
        return model
