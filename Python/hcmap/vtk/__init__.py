"""The reader and the filters as VTK algorithms, with the methods of the C++ classes.

reader = HierarchicalSplineReader(file_name="model.xml")
level_set = SplineLevelSet(values=[0.5])
level_set.SetInputConnection(reader.GetOutputPort())
level_set.Update()
"""

try:
    import vtkmodules  # noqa: F401
except ImportError as error:
    raise ImportError("this part of hcmap needs VTK: pip install vtk") from error

from ._filters import SplineCalculator, SplineLevelSet, SplineSlice, SplineWarp, SplineWireframe
from ._measures import SplineExtrema, SplineIntegrate, SplinePlotOverLine, SplineProbe
from ._reader import HierarchicalSplineReader
from ._source import SplineModelSource

__all__ = [
    "HierarchicalSplineReader",
    "SplineCalculator",
    "SplineExtrema",
    "SplineIntegrate",
    "SplineLevelSet",
    "SplineModelSource",
    "SplinePlotOverLine",
    "SplineProbe",
    "SplineSlice",
    "SplineWarp",
    "SplineWireframe",
]
