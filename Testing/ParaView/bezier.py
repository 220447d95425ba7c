"""Evaluates Bezier cells with VTK's own code."""

import itertools

import numpy as np
from pipeline import cell_array, point_array, points
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import vtkGenericCell


class Cell:
    def __init__(self, mesh, index):
        self.mesh = mesh
        self.cell = vtkGenericCell()
        mesh.GetCell(index, self.cell)
        self.dimension = self.cell.GetCellDimension()
        self.ids = [self.cell.GetPointId(i) for i in range(self.cell.GetNumberOfPoints())]

    def evaluate(self, local):
        position, weights = [0.0] * 3, [0.0] * len(self.ids)
        self.cell.EvaluateLocation(reference(0), [*local, 0, 0][:3], position, weights)
        return np.array(position), np.array(weights)

    def position(self, local):
        return self.evaluate(local)[0]

    def field(self, name, local):
        return self.evaluate(local)[1] @ point_array(self.mesh, name)[self.ids]

    def approaches(self, target):
        """Local coordinates that come near a point, by Gauss-Newton from the best few starts."""
        starts = itertools.product(np.linspace(0.05, 0.95, 4), repeat=self.dimension)
        for start in sorted(starts, key=lambda u: np.linalg.norm(self.position(u) - target))[:3]:
            local = np.array(start)
            for _ in range(25):
                here = self.position(local)
                slopes = [self.position(local + h) - here for h in 1e-7 * np.eye(self.dimension)]
                step = 1e-7 * np.linalg.lstsq(np.transpose(slopes), target - here, rcond=None)[0]
                local, before = np.clip(local + step, 0, 1), local
                if np.abs(local - before).max() < 1e-14:
                    break
            yield local


class Locator:
    """Finds where in a mesh of Bezier cells one of G+Smo's samples lies."""

    def __init__(self, mesh):
        self.mesh = mesh
        cells = mesh.GetCells()
        controls = points(mesh)[vtk_to_numpy(cells.GetConnectivityArray())]
        starts = vtk_to_numpy(cells.GetOffsetsArray())[:-1]
        self.low = np.minimum.reduceat(controls, starts)
        self.high = np.maximum.reduceat(controls, starts)

    def find(self, sample):
        target = np.array([*sample["x"], 0, 0][:3])
        slack = 1e-12 * max(1, np.abs(target).max())
        in_box = np.all((self.low - slack <= target) & (target <= self.high + slack), axis=1)
        for index in np.flatnonzero(in_box & (cell_array(self.mesh, "Patch") == sample["patch"])):
            cell = Cell(self.mesh, index)
            for local in cell.approaches(target):
                if np.abs(cell.position(local) - target).max() <= slack:
                    return cell, local
        raise AssertionError(f"no cell passes through {sample}")
