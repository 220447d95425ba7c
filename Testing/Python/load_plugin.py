"""pvpython load_plugin.py PLUGIN PAPER3: the main job through the Python plugin."""

import sys

from paraview import simple

simple.LoadPlugin(sys.argv[1])
surface = simple.SplineLevelSet(simple.OpenDataFile(sys.argv[2]), Field="f", Values=[0.15])
surface.UpdatePipeline()
information = surface.GetDataInformation()
euler = information.GetNumberOfPoints() - information.GetNumberOfCells() / 2
if euler != 2:
    sys.exit(f"the surface has Euler number {euler}")
