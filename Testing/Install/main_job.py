"""Extracts a level set with whatever plugin ParaView has found by itself: main_job.py FILE"""

import sys

from paraview import simple
from vtkmodules.vtkFiltersCore import vtkMassProperties

surface = simple.SplineLevelSet(Input=simple.OpenDataFile(sys.argv[1]), Field="f", Values=[0])
mass = vtkMassProperties()
mass.SetInputData(simple.servermanager.Fetch(surface))
triangles = surface.GetDataInformation().GetNumberOfCells()
print(f"{triangles} triangles enclose a volume of {mass.GetVolume():.3f}")
