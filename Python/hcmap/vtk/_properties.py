"""The plain properties of every algorithm, from which its accessors are made.

The proxy XML declares them to ParaView, and a test holds this table against it.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Callable

from .. import _c
from .._errors import ArgumentError


def _snake_case(name: str) -> str:
    return re.sub(r"\B(?=[A-Z])", "_", name).lower()


@dataclass(frozen=True)
class Property:
    """Its type is that of its default. An enumeration has `choices`, and its value is an index."""

    name: str
    default: Any
    doc: str
    choices: tuple[str, ...] = ()
    least: int = 0

    def convert(self, value: Any) -> Any:
        """What is stored for a value that is set. As in VTK, an integer is clamped."""
        kind = type(self.default)
        if self.choices and isinstance(value, str):
            if value not in self.choices:
                raise ArgumentError(f"{self.name} is one of {self.choices}, not {value!r}")
            return self.choices.index(value)
        if kind is int:
            return min(max(value, self.least), len(self.choices or range(2**31)) - 1)
        if kind is tuple:
            x, y, z = map(float, value)
            return x, y, z
        if kind is str and value is None:
            return ""
        return value if self.default is None else kind(value)

    def members(self) -> dict[str, object]:
        """By name, the methods and constants that VTK's macros would give."""

        def get(algorithm: Any) -> Any:
            return algorithm._settings.get(self.name, self.default)

        def put(algorithm: Any, *given: Any, **named: Any) -> None:
            values = (*given, *named.values())
            if len(values) != 1 and not isinstance(self.default, tuple):
                raise TypeError(f"Set{self.name} takes one value, not {len(values)}")
            value = self.convert(values[0] if len(values) == 1 else values)
            if value != get(algorithm):
                algorithm._settings[self.name] = value
                algorithm.Modified()

        def shortcut(value: int) -> Callable[[Any], None]:
            return lambda algorithm: getattr(algorithm, f"Set{self.name}")(value)

        get.__doc__ = put.__doc__ = self.doc
        members: dict[str, object] = {f"Get{self.name}": get, f"Set{self.name}": put}
        if isinstance(self.default, bool):
            members |= {f"{self.name}On": shortcut(True), f"{self.name}Off": shortcut(False)}
        for value, choice in enumerate(self.choices):
            members[f"Set{self.name}To{choice}"] = shortcut(value)
            members[_snake_case(choice).upper()] = value
        return members


def attributes_for(algorithm: type) -> dict[str, property]:
    """A snake_case attribute for each value that a class gets or sets, as VTK 9.4 gives its own."""

    def takes(name: str, most: int) -> bool:
        code = getattr(getattr(algorithm, name, None), "__code__", None)
        return code is not None and code.co_argcount <= 1 + most

    def attribute(name: str) -> property:
        def get(self: Any) -> Any:
            return getattr(self, f"Get{name}")()

        def put(self: Any, value: Any) -> None:
            getattr(self, f"Set{name}")(value)

        return property(
            get if takes(f"Get{name}", 0) else None, put if takes(f"Set{name}", 1) else None
        )

    names = {name[3:] for name in dir(algorithm) if re.match("[GS]et[A-Z]", name)}
    return {
        _snake_case(name): attribute(name)
        for name in names
        if takes(f"Get{name}", 0) or takes(f"Set{name}", 1)
    }


_MESH = (
    Property("SplitJumps", True, "Whether each side of a jump gets its own points."),
    Property("MeshType", 0, "See Model.mesh.", ("Conforming", "Elements", "Bezier", "Boundary")),
    Property("Subdivisions", 0, "Pieces an edge; 0 is as fine as Accuracy needs."),
    Property("Accuracy", 2e-3, "A share of each field's range."),
    Property("CellBudget", 250_000, "The number of cells beyond which none is split."),
)

PROPERTIES = {
    "HierarchicalSplineReader": (
        Property(
            "Geometry", None, 'The shape\'s name. None or "Automatic" leaves it to the reader.'
        ),
        Property("FindInterfaces", True, "Whether to glue sides that no interface lists."),
        Property("SeamTolerance", 0.0, "The widest gap to glue, as a share of the diagonal."),
        *_MESH,
    ),
    "SplineModelSource": _MESH,
    "SplineLevelSet": (
        Property("Field", None, "A field's name; None is the model's first."),
        Property("Component", _c.MAGNITUDE, "From 0; -1 is the magnitude.", least=_c.MAGNITUDE),
        Property("UseSlider", False, "For ParaView's slider: makes SliderValue the only value."),
        Property("SliderValue", 0.0, "The contour value while UseSlider is on."),
        Property("Method", 0, "See Model.level_set.", ("Exact", "Linear")),
        Property("Tolerance", 1e-3, "A share of the diagonal of the model's bounding box."),
        Property("Cap", 0, "The solid to close with the boundary.", ("None", "Above", "Below")),
        Property("Search", 0, "Every component, or that nearest SeedPoint.", ("All", "Seed")),
        Property("SeedPoint", (0.0, 0.0, 0.0), "Three coordinates, or a sequence of them."),
        Property("Triangulate", True, "Off gives a polygon for each loop round a cell."),
        Property("ResolveFields", False, "Whether Exact refines for the fields too."),
        Property("Remesh", False, "Whether to give triangles that are fit for a mesher."),
        Property("EdgeLength", 0.0, "With Remesh, the most, as a share of the diagonal; or 0."),
        Property("Balance", False, "Whether pieces share out the crossed elements instead of all."),
    ),
    "SplineSlice": (
        Property("Origin", (0.0, 0.0, 0.0), "A point of the plane."),
        Property("Normal", (1.0, 0.0, 0.0), "It points to the side that is above."),
        Property("Cap", 0, "The side to keep as a closed solid.", ("None", "Above", "Below")),
        Property("Tolerance", 1e-3, "A share of the diagonal of the model's bounding box."),
        Property("Remesh", False, "Whether to give triangles that are fit for a mesher."),
        Property("EdgeLength", 0.0, "With Remesh, the most, as a share of the diagonal; or 0."),
        Property("Balance", False, "Whether pieces share out the crossed elements instead of all."),
    ),
    "SplineWireframe": (
        Property(
            "Lines", 0, "See Model.wireframe.", ("Elements", "Patches", "ControlNet", "Seams")
        ),
    ),
    "SplineCalculator": (
        Property("Function", "", "See Model.calculate. Without one, the input is passed on."),
        Property("ResultArrayName", "Result", "The name of the new field."),
    ),
    "SplineWarp": (
        Property("Vectors", "", "See Model.warp. By default, the active vectors or scalars."),
        Property("ScaleFactor", 1.0, "Each point moves by this times Vectors."),
    ),
    "SplineProbe": (Property("Tolerance", 1e-9, "See Model.locate."),),
    "SplinePlotOverLine": (
        Property("Point1", (0.0, 0.0, 0.0), "The start of the line."),
        Property("Point2", (1.0, 1.0, 1.0), "Its end."),
        Property("Resolution", 1000, "The number of segments.", least=1),
        Property("Tolerance", 1e-9, "See Model.locate."),
    ),
    "SplineIntegrate": (
        Property(
            "Region",
            0,
            "See Model.integrate.",
            ("Domain", "Boundary", "Above", "Below", "LevelSet"),
        ),
        Property("Field", None, "The field that bounds the region; None is the model's first."),
        Property("Value", 0.0, "Its value there."),
        Property("BoundaryName", "", "A named part of the boundary; empty is all of it."),
        Property("Tolerance", 1e-8, "A share of the integral of the absolute value."),
    ),
    "SplineExtrema": (
        Property("Field", None, "A field's name; None is the model's first."),
        Property("Component", _c.MAGNITUDE, "From 0; -1 is the magnitude.", least=_c.MAGNITUDE),
    ),
}
