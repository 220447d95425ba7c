"""Shows or saves the solid in which a spline field is below a value.

pip install . pyvista
python Examples/pyvista_level_set.py Data/reference/torus.xml --value 0
"""

import argparse

import pyvista

import hcmap

parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
parser.add_argument("files", nargs="+", help="the geometry and its fields")
parser.add_argument("--field", help="default: the first")
parser.add_argument("--value", type=float, required=True)
parser.add_argument("--save", metavar="FILE", help="an .stl, .ply or .vtp file, or a .png picture")
arguments = parser.parse_args()

model = hcmap.read(*arguments.files)
field = arguments.field or model.field_names[0]
solid = pyvista.wrap(model.level_set(field, arguments.value, cap="below").to_vtk())
print(f"{solid.n_cells} triangles, {solid.n_open_edges} open edges, volume {solid.volume:.4g}")

if arguments.save and not arguments.save.endswith(".png"):
    solid.save(arguments.save)
else:
    plotter = pyvista.Plotter(off_screen=bool(arguments.save))
    plotter.add_mesh(solid, scalars="Level", smooth_shading=True)
    plotter.add_mesh(pyvista.wrap(model.wireframe("patches").to_vtk()), color="black")
    plotter.show(screenshot=arguments.save or False)
