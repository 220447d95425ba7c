"""Hierarchical splines, their combinatorial maps and their watertight level sets.

    model = hcmap.read("geometry.xml", "damage.xml")
    crack = model.level_set("damage", 0.5)
    crack.points, crack.triangles, crack.to_vtk()

`Spline`, `Model.from_splines`, `from_nutils` and `from_pygismo` make a model without a file.
`hcmap.vtk` has the same as VTK algorithms, and `python -m hcmap plugin DIR` a ParaView plugin.
"""

from ._c import library as _library
from ._dataset import Dataset
from ._errors import ArgumentError, Error, SplineWarning
from ._extreme import Extreme
from ._grid import Interface
from ._map import Cell, Location, Map, Numbering
from ._model import Model, can_read, read
from ._nutils import from_nutils
from ._pygismo import from_pygismo
from ._seam import Seam
from ._series import Series, read_series
from ._spline import Spline

__version__: str = _library.hcmap_version().decode()

__all__ = [
    "ArgumentError",
    "Cell",
    "Dataset",
    "Error",
    "Extreme",
    "Interface",
    "Location",
    "Map",
    "Model",
    "Numbering",
    "Seam",
    "Series",
    "Spline",
    "SplineWarning",
    "__version__",
    "can_read",
    "from_nutils",
    "from_pygismo",
    "read",
    "read_series",
]
