"""The sample files, and short ways to run the reader and the filters on them."""

import json
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "Data" / "reference"
CASES = ROOT / "Data" / "cases"

# G+Smo's answers, by the name of the sample.
EXPECTED = {
    path.name.removesuffix(".expected.json"): json.loads(path.read_text())
    for path in sorted(REFERENCE.glob("*.expected.json"))
}
SMALL = [name for name in EXPECTED if name != "paper3"]
VOLUMES = [name for name in SMALL if EXPECTED[name]["par_dim"] == 3]
SURFACES = [name for name in SMALL if EXPECTED[name]["par_dim"] == 2]


def sample(name):
    return str(REFERENCE / EXPECTED[name]["file"])


def read(file, MeshType="Elements", **properties):
    """A reader for a path or for the name of a sample; by default, with a cheap mesh."""
    path = sample(file) if file in EXPECTED else str(file)
    return simple.HierarchicalSplineReader(FileName=path, MeshType=MeshType, **properties)


def output(source, time=0.0):
    """A source's output as it is now."""
    source.UpdatePipeline(time)
    data = source.GetClientSideObject().GetOutputDataObject(0)
    copy = data.NewInstance()
    copy.ShallowCopy(data)
    return copy


def level_set(source, value, field="f", **properties):
    return output(simple.SplineLevelSet(Input=source, Field=field, Values=[value], **properties))


def points(data):
    return vtk_to_numpy(data.GetPoints().GetData()) if data.GetPoints() else np.empty((0, 3))


def point_array(data, name):
    return vtk_to_numpy(data.GetPointData().GetArray(name))


def cell_array(data, name):
    return vtk_to_numpy(data.GetCellData().GetArray(name))


def field_value(data, name):
    return data.GetFieldData().GetArray(name).GetTuple1(0)


def array_names(attributes):
    return {attributes.GetArrayName(i) for i in range(attributes.GetNumberOfArrays())}


def set_properties(proxy, **properties):
    """ParaView 5.11 and 6 have no such function in common."""
    for name, value in properties.items():
        setattr(proxy, name, value)


def save(path, source, **properties):
    """Writes a VTK XML file. With a recent Expat, ParaView 5.11 cannot read appended data."""
    simple.SaveData(str(path), source, DataMode="Binary", **properties)
