"""PyVista, as its users hand it datasets and algorithms."""

import runpy
import sys

import pytest
from samples import ROOT, expected, reference

pyvista = pytest.importorskip("pyvista")

from hcmap.vtk import HierarchicalSplineReader, SplineLevelSet  # noqa: E402


def test_the_example_saves_a_closed_solid(tmp_path, monkeypatch, capsys):
    example, solid = ROOT / "Examples" / "pyvista_level_set.py", tmp_path / "solid.stl"
    arguments = [reference("torus"), "--value", "0", "--save", solid]
    monkeypatch.setattr(sys, "argv", [str(word) for word in (example, *arguments)])
    runpy.run_path(str(example), run_name="__main__")
    assert "0 open edges" in capsys.readouterr().out

    saved = pyvista.read(solid)
    assert saved.is_manifold
    assert saved.volume == pytest.approx(expected("torus")["level_set"]["volume"], rel=0.03)


def test_pyvistas_contour_leaves_no_cracks_on_the_conforming_mesh(sphere):
    contour = pyvista.wrap(sphere.mesh("conforming", 1).to_vtk()).contour([0], scalars="f")
    assert contour.n_cells > 0
    assert contour.n_open_edges == 0


def test_a_wrapped_mesh_keeps_its_model_until_it_is_moved():
    reader = HierarchicalSplineReader()
    reader.SetFileName(reference("sphere-thb"))
    reader.SetMeshTypeToElements()
    reader.Update()
    mesh = pyvista.wrap(reader.GetOutput())
    level_set = SplineLevelSet()
    level_set.AddObserver("ErrorEvent", lambda *_: None)
    level_set.SetInputData(mesh)
    level_set.SetValue(0, 0)
    level_set.Update()
    assert pyvista.wrap(level_set.GetOutput()).is_manifold
    assert level_set.GetOutput().GetNumberOfCells() > 0

    mesh.points[:, 0] += 1
    level_set.Update()
    assert level_set.GetOutput().GetNumberOfCells() == 0


def test_datasets_go_to_pyvista_and_its_formats(sphere, tmp_path):
    surface, mesh = sphere.level_set("f", 0.09), sphere.mesh()
    assert surface.to_pyvista().is_manifold
    for dataset, name in (surface, "surface.vtp"), (mesh, "mesh.vtu"):
        dataset.save(tmp_path / name)
        read = pyvista.read(tmp_path / name)
        assert (read.points == dataset.points).all()
        assert (read["f"] == dataset.point_data["f"]).all()
