"""Where a field is least or greatest."""

from __future__ import annotations

from dataclasses import dataclass

from ._dataset import Dataset


@dataclass(frozen=True)
class Extreme:
    """A value that a field takes, and where. No value of the field passes `bound`."""

    value: float
    position: tuple[float, ...]
    patch: int
    parameters: tuple[float, ...]
    bound: float


def extreme_at(points: Dataset, row: int, dimension: int) -> Extreme:
    data = {name: values[row].tolist() for name, values in points.point_data.items()}
    position, parameters = points.points[row].tolist(), data["Parameters"][:dimension]
    return Extreme(data["Value"], tuple(position), data["Patch"], tuple(parameters), data["Bound"])
