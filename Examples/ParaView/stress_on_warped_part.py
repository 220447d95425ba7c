"""Draws the von Mises stress on a deformed part, and fills the region where it passes a limit.

PV_PLUGIN_PATH=... pvpython stress_on_warped_part.py thick-cylinder.xml picture.png
"""

import sys

from paraview import simple

file_name, picture = sys.argv[1:]
reader = simple.HierarchicalSplineReader(FileName=file_name)
stress = simple.SplineCalculator(
    Input=reader, ResultArrayName="von Mises", Function="von_mises(stress(u, 1000, 0.3))"
)
warped = simple.SplineWarp(Input=stress, Vectors="u", ScaleFactor=15)
overloaded = simple.SplineLevelSet(Input=warped, Field="von Mises", Values=[10], Cap="Above")
warped.UpdatePipeline()
print(f"The stress peaks at {warped.PointData['von Mises'].GetRange()[1]:.2f}")

view = simple.CreateRenderView(ViewSize=[800, 500], OrientationAxesVisibility=0)
view.UseColorPaletteForBackground = 0
view.Background = [1, 1, 1]
for source, opacity in (warped, 0.3), (overloaded, 1):
    display = simple.Show(source, view, Opacity=opacity)
    simple.ColorBy(display, ("POINTS", "von Mises"))
display.LookupTable.RescaleTransferFunction(5, 25)
bar = simple.GetScalarBar(display.LookupTable, view)
bar.Title, bar.ComponentTitle = "von Mises", ""
bar.RangeLabelFormat = "%g"
bar.TitleColor = bar.LabelColor = [0, 0, 0]
before = simple.Show(simple.SplineWireframe(Input=reader, Lines="Patches"), view)
before.AmbientColor = before.DiffuseColor = [0, 0, 0]
view.CameraPosition, view.CameraFocalPoint = [-1.5, -1, 3], [1, 1, 0]
view.CameraViewUp = [0, 0, 1]
view.ResetCamera(True)
view.CameraViewAngle *= 0.8
simple.SaveScreenshot(picture, view)
