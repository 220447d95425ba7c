"""Judges polygons and lines by their point ids alone, so that no crack is merged away."""

import numpy as np
from pipeline import points
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkPolyDataConnectivityFilter


def count_components(data):
    regions = vtkPolyDataConnectivityFilter()
    regions.SetInputData(data)
    regions.SetExtractionModeToAllRegions()
    regions.Update()
    return regions.GetNumberOfExtractedRegions()


def count_cycles(permutation):
    """Spreads the least index round each cycle, in steps that double."""
    least = np.arange(len(permutation))
    while np.any(least[permutation] < least):
        least = np.minimum(least, least[permutation])
        permutation = permutation[permutation]
    return len(np.unique(least))


class Surface:
    """The polygons of a vtkPolyData, as directed edges from `tail` to `head`."""

    def __init__(self, data):
        self.data = data
        self.points = points(data)
        self.offsets = vtk_to_numpy(data.GetPolys().GetOffsetsArray())
        self.tail = vtk_to_numpy(data.GetPolys().GetConnectivityArray())
        self.next = np.arange(1, len(self.tail) + 1)
        self.next[self.offsets[1:] - 1] = self.offsets[:-1]
        self.head = self.tail[self.next]

        count = len(self.points)
        self.forward = self.tail * count + self.head
        self.backward = self.head * count + self.tail
        self.edges, self.uses = np.unique(
            np.minimum(self.forward, self.backward), return_counts=True
        )

    @property
    def open_edges(self):
        """The two ends of each edge that has only one polygon, of shape (n, 2, 3)."""
        return self.points[np.stack(np.divmod(self.edges[self.uses == 1], len(self.points)), 1)]

    @property
    def euler(self):
        return len(np.unique(self.tail)) - len(self.edges) + len(self.offsets) - 1

    @property
    def components(self):
        return count_components(self.data)

    @property
    def fans(self):
        """Each polygon's first point and the ends of each of its edges: triangles that tile it."""
        first = np.repeat(self.tail[self.offsets[:-1]], np.diff(self.offsets))
        real = (self.tail != first) & (self.head != first)
        return [self.points[ids[real]] for ids in (first, self.tail, self.head)]

    @property
    def vector_areas(self):
        a, b, c = self.fans
        return np.cross(b - a, c - a) / 2

    @property
    def area(self):
        return np.linalg.norm(self.vector_areas, axis=1).sum()

    @property
    def volume(self):
        """Positive if the polygons face outwards."""
        return np.sum(self.fans[0] * self.vector_areas) / 3

    def assert_oriented(self):
        """No edge has more than two polygons, nor two that run the same way."""
        assert len(np.unique(self.forward)) == len(self.forward)
        assert np.all(self.tail != self.head)

    def assert_closed(self):
        """Each edge has two polygons that run opposite ways, and each point has one fan."""
        self.assert_oriented()
        assert len(self.open_edges) == 0
        opposite = np.empty_like(self.next)
        opposite[np.argsort(self.backward)] = np.argsort(self.forward)
        assert count_cycles(self.next[opposite]) == len(self.points)


class Curve:
    """The lines of a vtkPolyData, as segments from `tail` to `head`."""

    def __init__(self, data):
        self.data = data
        self.points = points(data)
        offsets = vtk_to_numpy(data.GetLines().GetOffsetsArray())
        ids = vtk_to_numpy(data.GetLines().GetConnectivityArray())
        self.tail = np.delete(ids, offsets[1:] - 1)
        self.head = np.delete(ids, offsets[:-1])

    @property
    def ends(self):
        uses = np.bincount(np.concatenate([self.tail, self.head]), minlength=len(self.points))
        return self.points[uses == 1]

    @property
    def components(self):
        return count_components(self.data)

    @property
    def length(self):
        return np.linalg.norm(self.points[self.head] - self.points[self.tail], axis=1).sum()

    def assert_closed(self):
        """One segment arrives at each point, and one leaves."""
        every_point = np.arange(len(self.points))
        assert np.array_equal(np.sort(self.tail), every_point)
        assert np.array_equal(np.sort(self.head), every_point)


def distance_to_shape(shape, positions):
    """How far points are from the sphere, circle or torus of a sample's `level_set` entry."""
    offset = positions[:, : len(shape["centre"])] - shape["centre"]
    if "radius" in shape:
        return np.abs(np.linalg.norm(offset, axis=1) - shape["radius"])
    height = offset @ shape["axis"]
    across = np.linalg.norm(offset - np.outer(height, shape["axis"]), axis=1)
    return np.abs(np.hypot(across - shape["major_radius"], height) - shape["minor_radius"])


def diagonal(data):
    return np.linalg.norm(np.ptp(points(data), axis=0))
