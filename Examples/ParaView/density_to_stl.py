"""Turns a density field, as topology optimisation gives, into a solid that can be printed.

PV_PLUGIN_PATH=... pvpython density_to_stl.py cantilever.xml.gz solid.stl [picture.png]
"""

import sys

from paraview import simple

file_name, stl, *pictures = sys.argv[1:]
reader = simple.HierarchicalSplineReader(FileName=file_name)
solid = simple.SplineLevelSet(Input=reader, Field="density", Values=[0.5], Cap="Above")
simple.SaveData(stl, solid, FileType="Binary")
print(f"Wrote {solid.GetDataInformation().GetNumberOfCells()} triangles to {stl}")

for picture in pictures:
    view = simple.CreateRenderView(ViewSize=[800, 450], OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    simple.ColorBy(simple.Show(solid, view), ("CELLS", "Cap"))
    simple.GetColorTransferFunction("Cap").RGBPoints = [0, 0.35, 0.55, 0.85, 1, 0.95, 0.8, 0.5]
    view.CameraPosition = [1, 0.7, 2]
    view.ResetCamera(True)
    simple.SaveScreenshot(picture, view)
