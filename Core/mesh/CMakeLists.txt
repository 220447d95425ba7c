target_sources(hcmap_objects PRIVATE
  assembly.c
  bernstein.c
  bezier.c
  bezier_cell.c
  chunk.c
  control_net.c
  lattice.c
  linear.c
  mesh.c
  poles.c
  selection.c
  sources.c
  subdivisions.c
  tracer.c
  wireframe.c
)
