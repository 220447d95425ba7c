"""Shows ParaView's Contour beside Spline Level Set, with their open edges in red.

PV_PLUGIN_PATH=... pvpython compare_with_contour.py Data/reference/sphere-thb.xml f 0 picture.png
"""

import sys
from typing import Any

from paraview import simple


def show(title: str, surface: Any) -> Any:
    open_edges = simple.FeatureEdges(Input=surface, FeatureEdges=0, NonManifoldEdges=0)
    open_edges.UpdatePipeline()
    caption = f"{title}: {open_edges.GetDataInformation().GetNumberOfCells()} open edges"
    print(caption)

    view = simple.CreateRenderView(OrientationAxesVisibility=0, UseColorPaletteForBackground=0)
    view.Background = [1, 1, 1]
    plain = ["POINTS", ""]
    simple.Show(surface, view, ColorArrayName=plain, DiffuseColor=[0.7, 0.8, 0.95])
    simple.Show(open_edges, view, ColorArrayName=plain, DiffuseColor=[0.9, 0, 0], LineWidth=2)
    simple.Show(simple.Text(Text=caption), view, Color=[0, 0, 0], WindowLocation="Upper Center")
    view.CameraPosition = [2, 1.2, 3]
    view.ResetCamera()
    view.GetActiveCamera().Zoom(1.4)
    return view


file_name, field, value, picture = sys.argv[1:]
reader = simple.HierarchicalSplineReader(FileName=file_name, MeshType="Elements")
contour = simple.Contour(Input=reader, ContourBy=field, Isosurfaces=[float(value)])
level_set = simple.SplineLevelSet(Input=reader, Field=field, Values=[float(value)])

layout = simple.CreateLayout()
layout.SplitHorizontal(0, 0.5)
layout.AssignView(1, show("Contour", contour))
layout.AssignView(2, show("Spline Level Set", level_set))
layout.SetSize(900, 450)
simple.SaveScreenshot(picture, layout)
