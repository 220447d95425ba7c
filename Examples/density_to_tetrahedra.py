"""Turns a density field into tetrahedra, for an analysis of the optimised part.

sudo apt install tetgen
python Examples/density_to_tetrahedra.py Examples/ParaView/cantilever.xml.gz part.off
"""

import subprocess
import sys
from pathlib import Path

import numpy as np

import hcmap

file_name, surface = sys.argv[1], Path(sys.argv[2])
solid = hcmap.read(file_name).level_set("density", 0.5, cap="above", remesh=True)
with surface.open("w") as file:
    print("OFF", f"{len(solid.points)} {len(solid.triangles)} 0", sep="\n", file=file)
    np.savetxt(file, solid.points)
    np.savetxt(file, solid.triangles, "3 %d %d %d")

# Keep the surface, bound the radius-edge ratio by 2, and write a file for ParaView too.
subprocess.run(["tetgen", "-pq2kQ", surface], check=True)
count = surface.with_suffix(".1.ele").read_text().split()[0]
print(f"{surface.with_suffix('.1.vtk')} has {count} tetrahedra in {len(solid.triangles)} triangles")
