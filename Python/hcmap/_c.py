"""The C interface, as <hcmap/hcmap.h> declares it, and the library that implements it."""

from __future__ import annotations

import ctypes
import os
import sys
from ctypes import (
    POINTER,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_int32,
    c_int64,
    c_size_t,
    c_void_p,
)
from pathlib import Path
from typing import Any

GEOMETRY = -1
MAGNITUDE = -1
# ParaView gives the range of a magnitude for a component beyond the last, which this always is.
MAGNITUDE_IN_PANEL = 1024

# Each enumeration, in the order of its values.
STATUSES = ("ok", "argument", "io", "format", "topology", "limit", "memory", "cancelled")
TYPES = ("float64", "int64", "int32", "uint8")
ASSOCIATIONS = ("structure", "point_data", "cell_data", "field_data")
ROLES = ("none", "scalars", "normals", "global_ids", "rational_weights", "degrees")
MESH_TYPES = ("conforming", "elements", "bezier", "boundary")
LINES = ("elements", "patches", "control_net", "seams")
SEAM_KINDS = ("matching", "other_knots", "reparametrised", "partial", "gap")
METHODS = ("exact", "linear")
SEARCHES = ("all", "seed")
REGIONS = ("domain", "boundary", "above", "below", "level_set")
CAPS = ("none", "above", "below")

# Leaves out the last argument, `user`, as C's calling conventions let a callee do.
Report = ctypes.CFUNCTYPE(c_bool, c_double)


class Error(ctypes.Structure):
    _fields_ = (("status", c_int), ("message", c_char * 2048))


class Progress(ctypes.Structure):
    _fields_ = (("report", Report), ("user", c_void_p))


class Array(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("association", c_int),
        ("role", c_int),
        ("type", c_int),
        ("components", c_int),
        ("tuples", c_int64),
        ("data", c_void_p),
        ("is_vectors", c_bool),
    )


class Cell(ctypes.Structure):
    _fields_ = (("level", c_int32), ("patch", c_int32), ("index", c_int64 * 3))


class List(ctypes.Structure):
    """Of darts or of cells."""

    _fields_ = (("items", c_void_p), ("count", c_int64), ("capacity", c_int64))


class Location(ctypes.Structure):
    _fields_ = (("cell", Cell), ("tail", c_int32), ("head", c_int32), ("side", c_int32))


class Line(ctypes.Structure):
    _fields_ = (("spans", c_int64), ("first_child", POINTER(c_int64)))


class Interface(ctypes.Structure):
    _fields_ = (
        ("patch", c_int32 * 2),
        ("side", c_int32 * 2),
        ("axis", c_int32 * 3),
        ("reversed", c_bool * 3),
    )


class ReadOptions(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("geometry", c_char_p),
        ("find_interfaces", c_bool),
        ("progress", Progress),
        ("seam_tolerance", c_double),
    )


class Input(ctypes.Structure):
    _fields_ = (("path", c_char_p), ("content", c_char_p), ("size", c_size_t))


class Knots(ctypes.Structure):
    _fields_ = (("count", c_int64), ("values", c_void_p))


class SplineArrays(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("dimension", c_int),
        ("degrees", c_int * 3),
        ("periodic", c_bool * 3),
        ("knot_levels", c_int),
        ("knots", POINTER(Knots)),
        ("leaf_count", c_int64),
        ("leaves", c_void_p),
        ("truncated", c_bool),
        ("components", c_int),
        ("function_count", c_int64),
        ("coefficients", c_void_p),
        ("weights", c_void_p),
    )


class Samples(ctypes.Structure):
    _fields_ = (
        ("count", c_int64),
        ("parameters", POINTER(c_double)),
        ("values", POINTER(c_double)),
    )


# Like Report, without `user`.
Evaluate = ctypes.CFUNCTYPE(c_bool, POINTER(Samples))


class Function(ctypes.Structure):
    _fields_ = (("evaluate", Evaluate), ("user", c_void_p))


class NamedSplines(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("patches", POINTER(c_void_p)))


class SaveOptions(ctypes.Structure):
    _fields_ = (("struct_size", c_size_t), ("fields", POINTER(c_bool)), ("progress", Progress))


class Seam(ctypes.Structure):
    _fields_ = (
        ("patch", c_int32 * 2),
        ("side", c_int32 * 2),
        ("kind", c_int),
        ("gap", c_double),
        ("glued", c_bool),
        ("reason", c_char_p),
    )


class MeshOptions(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("type", c_int),
        ("subdivisions", c_int),
        ("fields", POINTER(c_bool)),
        ("piece", c_int),
        ("piece_count", c_int),
        ("ghost_levels", c_int),
        ("progress", Progress),
        ("split_jumps", c_bool),
        ("accuracy", c_double),
        ("cell_budget", c_int64),
    )


class WireframeOptions(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("lines", c_int),
        ("fields", POINTER(c_bool)),
        ("piece", c_int),
        ("piece_count", c_int),
        ("progress", Progress),
    )


class ProbeOptions(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("tolerance", c_double),
        ("fields", POINTER(c_bool)),
        ("as_line", c_bool),
        ("progress", Progress),
    )


class IntegralOptions(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("region", c_int),
        ("field", c_int),
        ("value", c_double),
        ("function", c_char_p),
        ("fields", POINTER(c_bool)),
        ("tolerance", c_double),
        ("boundary_name", c_char_p),
        ("piece", c_int),
        ("piece_count", c_int),
        ("progress", Progress),
    )


class LevelSetOptions(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("field", c_int),
        ("component", c_int),
        ("values", c_void_p),
        ("value_count", c_int),
        ("method", c_int),
        ("search", c_int),
        ("seed", c_double * 3),
        ("tolerance", c_double),
        ("cap", c_int),
        ("triangulate", c_bool),
        ("fields", POINTER(c_bool)),
        ("piece", c_int),
        ("piece_count", c_int),
        ("progress", Progress),
        ("resolve_fields", c_bool),
        ("remesh", c_bool),
        ("edge_length", c_double),
        ("balance", c_bool),
    )


class SliceOptions(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("origin", c_double * 3),
        ("normal", c_double * 3),
        ("cap", c_int),
        ("tolerance", c_double),
        ("fields", POINTER(c_bool)),
        ("piece", c_int),
        ("piece_count", c_int),
        ("progress", Progress),
        ("remesh", c_bool),
        ("edge_length", c_double),
        ("balance", c_bool),
    )


_status = c_int
_error = POINTER(Error)
_handle = c_void_p
_out = POINTER(c_void_p)
_data = c_void_p
_list = POINTER(List)
_dart = c_int64
_paths = POINTER(c_char_p)

# The result of each function, then its arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "hcmap_version": (c_char_p,),
    "hcmap_limit_threads": (c_int, c_int),
    "hcmap_free": (None, _data),
    "hcmap_dataset_destroy": (None, _out),
    "hcmap_dataset_dimension": (c_int, _handle),
    "hcmap_dataset_array_count": (c_int, _handle),
    "hcmap_dataset_array": (POINTER(Array), _handle, c_int),
    "hcmap_dataset_take": (_data, _handle, POINTER(Array)),
    "hcmap_dataset_warning_count": (c_int, _handle),
    "hcmap_dataset_warning": (c_char_p, _handle, c_int),
    "hcmap_dart_list_free": (None, _list),
    "hcmap_cell_list_free": (None, _list),
    "hcmap_grid_create": (_status, c_int, c_int32, c_int, _data, c_int64, _data, _out, _error),
    "hcmap_grid_destroy": (None, _out),
    "hcmap_grid_dimension": (c_int, _handle),
    "hcmap_grid_patch_count": (c_int32, _handle),
    "hcmap_grid_level_limit": (c_int, _handle),
    "hcmap_grid_spans": (c_int64, _handle, c_int, c_int32, c_int),
    "hcmap_grid_listed_levels": (c_int, _handle),
    "hcmap_grid_first_child": (c_int64, _handle, c_int, c_int32, c_int, c_int64),
    "hcmap_grid_interface": (c_bool, _handle, c_int32, c_int, POINTER(Interface)),
    "hcmap_grid_locate": (c_bool, _handle, _dart, POINTER(Location)),
    "hcmap_map_create": (_status, _handle, _out, _error),
    "hcmap_map_from_leaves": (_status, _handle, c_int64, _data, _out, _error),
    "hcmap_map_copy": (_status, _handle, _out, _error),
    "hcmap_map_destroy": (None, _out),
    "hcmap_map_grid": (_handle, _handle),
    "hcmap_map_level_count": (c_int, _handle),
    "hcmap_map_memory_used": (c_int64, _handle),
    "hcmap_map_validate": (_status, _handle, _error),
    "hcmap_map_leaves": (_status, _handle, c_int, _list, _error),
    "hcmap_map_darts": (_status, _handle, _list, _error),
    "hcmap_map_cell_count": (_status, _handle, c_int, POINTER(c_int64), _error),
    "hcmap_map_cells": (_status, _handle, c_int, _list, _error),
    "hcmap_map_boundary": (_status, _handle, _list, _error),
    "hcmap_map_has_dart": (c_bool, _handle, _dart),
    "hcmap_map_phi_many": (_status, _handle, c_int, c_int64, _data, _data, _error),
    "hcmap_map_element": (c_bool, _handle, _dart, POINTER(Cell)),
    "hcmap_map_element_dart": (_dart, _handle, _data),
    "hcmap_map_cell_darts": (_status, _handle, c_int, _dart, _list, _error),
    "hcmap_map_adjacent": (_status, _handle, c_int, _dart, c_int, _list, _error),
    "hcmap_map_refine": (_status, _handle, c_int64, _data, _error),
    "hcmap_map_coarsen": (_status, _handle, c_int64, _data, _error),
    "hcmap_map_refine_around": (_status, _handle, c_int, _dart, _error),
    "hcmap_map_grade": (_status, _handle, c_int, _error),
    "hcmap_numbering_create": (_status, _handle, c_int, _out, _error),
    "hcmap_numbering_destroy": (None, _out),
    "hcmap_numbering_count": (c_int64, _handle),
    "hcmap_numbering_number": (c_int64, _handle, _dart),
    "hcmap_numbering_dart": (_dart, _handle, c_int64),
    "hcmap_numbering_corners": (_status, _handle, c_int64, c_int64, _data, _error),
    "hcmap_can_read": (c_bool, c_char_p),
    "hcmap_read_options_init": (None, POINTER(ReadOptions), c_size_t),
    "hcmap_model_read_inputs": (_status, POINTER(Input), c_int, POINTER(ReadOptions), _out, _error),
    "hcmap_model_destroy": (None, _out),
    "hcmap_model_warning_count": (c_int, _handle),
    "hcmap_model_warning": (c_char_p, _handle, c_int),
    "hcmap_model_dimension": (c_int, _handle),
    "hcmap_model_patch_count": (c_int32, _handle),
    "hcmap_model_level_count": (c_int, _handle),
    "hcmap_model_element_count": (c_int64, _handle, c_int),
    "hcmap_model_map": (_handle, _handle),
    "hcmap_model_bounds": (None, _handle, _data),
    "hcmap_model_domain": (_status, _handle, c_int32, _data, _error),
    "hcmap_model_seam_count": (c_int64, _handle),
    "hcmap_model_seam": (POINTER(Seam), _handle, c_int64),
    "hcmap_model_geometry_choice_count": (c_int, _handle),
    "hcmap_model_geometry_choice": (c_char_p, _handle, c_int),
    "hcmap_model_boundary_count": (c_int, _handle),
    "hcmap_model_boundary_name": (c_char_p, _handle, c_int),
    "hcmap_model_field_count": (c_int, _handle),
    "hcmap_model_field_name": (c_char_p, _handle, c_int),
    "hcmap_model_field_components": (c_int, _handle, c_int),
    "hcmap_model_find_field": (_status, _handle, c_char_p, POINTER(c_int), _error),
    "hcmap_model_field_range": (_status, _handle, c_int, c_int, _data, _error),
    "hcmap_model_evaluate": (_status, _handle, c_int, c_int32, c_int64, _data, _data, _error),
    "hcmap_model_calculate": (
        _status,
        _handle,
        c_char_p,
        c_char_p,
        POINTER(Progress),
        _out,
        _error,
    ),
    "hcmap_model_warp": (_status, _handle, c_char_p, c_double, POINTER(Progress), _out, _error),
    "hcmap_model_function_count": (c_int, _handle),
    "hcmap_model_function_name": (c_char_p, _handle, c_int),
    "hcmap_spline_arrays_init": (None, POINTER(SplineArrays), c_size_t),
    "hcmap_spline_create": (_status, POINTER(SplineArrays), _out, _error),
    "hcmap_spline_fit": (_status, POINTER(SplineArrays), POINTER(Function), _out, _error),
    "hcmap_spline_destroy": (None, _out),
    "hcmap_spline_get_arrays": (POINTER(SplineArrays), _handle),
    "hcmap_model_from_splines": (
        _status,
        c_int32,
        _data,
        c_int,
        POINTER(NamedSplines),
        POINTER(ReadOptions),
        _out,
        _error,
    ),
    "hcmap_model_spline": (_status, _handle, c_int, c_int32, _out, _error),
    "hcmap_save_options_init": (None, POINTER(SaveOptions), c_size_t),
    "hcmap_model_save": (_status, _handle, c_char_p, POINTER(SaveOptions), _error),
    "hcmap_model_to_xml": (_status, _handle, POINTER(SaveOptions), _out, _error),
    "hcmap_series_open": (
        _status,
        _paths,
        _data,
        c_int,
        _paths,
        c_int,
        POINTER(ReadOptions),
        _out,
        _error,
    ),
    "hcmap_series_destroy": (None, _out),
    "hcmap_series_step_count": (c_int, _handle),
    "hcmap_series_times": (POINTER(c_double), _handle),
    "hcmap_series_step_at": (c_int, _handle, c_double),
    "hcmap_series_path": (c_char_p, _handle, c_int),
    "hcmap_series_read": (_status, _handle, c_int, POINTER(Progress), _out, _error),
    "hcmap_series_read_merged": (
        _status,
        _handle,
        c_int,
        c_char_p,
        POINTER(Progress),
        _out,
        _error,
    ),
    "hcmap_mesh_options_init": (None, POINTER(MeshOptions), c_size_t),
    "hcmap_mesh_extract": (_status, _handle, POINTER(MeshOptions), _out, _error),
    "hcmap_wireframe_options_init": (None, POINTER(WireframeOptions), c_size_t),
    "hcmap_wireframe_extract": (_status, _handle, POINTER(WireframeOptions), _out, _error),
    "hcmap_probe_options_init": (None, POINTER(ProbeOptions), c_size_t),
    "hcmap_model_locate": (
        _status,
        _handle,
        POINTER(ProbeOptions),
        c_int64,
        _data,
        _data,
        _data,
        _error,
    ),
    "hcmap_probe_extract": (_status, _handle, POINTER(ProbeOptions), c_int64, _data, _out, _error),
    "hcmap_extrema_extract": (_status, _handle, c_int, c_int, _out, _error),
    "hcmap_integral_options_init": (None, POINTER(IntegralOptions), c_size_t),
    "hcmap_integral_extract": (_status, _handle, POINTER(IntegralOptions), _out, _error),
    "hcmap_level_set_options_init": (None, POINTER(LevelSetOptions), c_size_t),
    "hcmap_level_set_extract": (_status, _handle, POINTER(LevelSetOptions), _out, _error),
    "hcmap_slice_options_init": (None, POINTER(SliceOptions), c_size_t),
    "hcmap_slice_extract": (_status, _handle, POINTER(SliceOptions), _out, _error),
}


def package_file(name: str) -> Path:
    """A file that the build puts in the package, which an editable install keeps in two folders."""
    for folder in sys.modules[__name__.rpartition(".")[0]].__path__:
        if (path := Path(folder, name)).exists():
            return path
    raise ImportError(f"hcmap lacks {name}, which the build makes: install it with pip")


def _load() -> ctypes.CDLL:
    suffix = "dll" if os.name == "nt" else "so"
    loaded = ctypes.CDLL(str(package_file(f"libhcmap_python.{suffix}")))
    for name, (result, *arguments) in PROTOTYPES.items():
        function = getattr(loaded, name)
        function.restype = result
        function.argtypes = arguments
    return loaded


library = _load()
