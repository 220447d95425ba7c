"""The ctypes declarations, against the C headers."""

import ctypes
import os
import re
import subprocess

import pytest
from samples import ROOT

from hcmap import _c

INCLUDE = ROOT / "Core" / "include"
HEADERS = re.sub(
    r"/\*.*?\*/", "", "".join(path.read_text() for path in INCLUDE.rglob("*.h")), flags=re.S
)

STRUCTS = {
    "hcmap_error": _c.Error,
    "hcmap_progress": _c.Progress,
    "hcmap_array": _c.Array,
    "hcmap_cell": _c.Cell,
    "hcmap_dart_list": _c.List,
    "hcmap_cell_list": _c.List,
    "hcmap_location": _c.Location,
    "hcmap_line": _c.Line,
    "hcmap_interface": _c.Interface,
    "hcmap_read_options": _c.ReadOptions,
    "hcmap_input": _c.Input,
    "hcmap_knots": _c.Knots,
    "hcmap_spline_arrays": _c.SplineArrays,
    "hcmap_samples": _c.Samples,
    "hcmap_function": _c.Function,
    "hcmap_named_splines": _c.NamedSplines,
    "hcmap_save_options": _c.SaveOptions,
    "hcmap_seam": _c.Seam,
    "hcmap_mesh_options": _c.MeshOptions,
    "hcmap_wireframe_options": _c.WireframeOptions,
    "hcmap_probe_options": _c.ProbeOptions,
    "hcmap_integral_options": _c.IntegralOptions,
    "hcmap_level_set_options": _c.LevelSetOptions,
    "hcmap_slice_options": _c.SliceOptions,
}

ENUMS = {
    "hcmap_status": _c.STATUSES,
    "hcmap_type": _c.TYPES,
    "hcmap_association": _c.ASSOCIATIONS,
    "hcmap_role": _c.ROLES,
    "hcmap_mesh_type": _c.MESH_TYPES,
    "hcmap_lines": _c.LINES,
    "hcmap_method": _c.METHODS,
    "hcmap_search": _c.SEARCHES,
    "hcmap_region": _c.REGIONS,
    "hcmap_cap": _c.CAPS,
}

SCALARS = {
    "void": None,
    "bool": ctypes.c_bool,
    "double": ctypes.c_double,
    "int": ctypes.c_int,
    "int32_t": ctypes.c_int32,
    "int64_t": ctypes.c_int64,
    "size_t": ctypes.c_size_t,
    "hcmap_dart": ctypes.c_int64,
    "hcmap_status": ctypes.c_int,
}


def assert_in_c(conditions):
    checks = "".join(f'_Static_assert({condition}, "{condition}");\n' for condition in conditions)
    command = [os.environ.get("CC", "cc"), "-std=c11", "-fsyntax-only", f"-I{INCLUDE}", "-xc", "-"]
    source = f"#include <hcmap/hcmap.h>\n{checks}"
    compiler = subprocess.run(command, input=source, text=True, capture_output=True)
    assert compiler.returncode == 0, compiler.stderr


@pytest.mark.unix
def test_structs_have_the_layout_of_the_headers():
    declared = {c for c in vars(_c).values() if isinstance(c, type(ctypes.Structure))}
    assert declared == set(STRUCTS.values())

    conditions = []
    for name, struct in STRUCTS.items():
        conditions.append(f"sizeof({name}) == {ctypes.sizeof(struct)}")
        for member, _ in struct._fields_:
            place = getattr(struct, member)
            conditions.append(f"offsetof({name}, {member}) == {place.offset}")
            conditions.append(f"sizeof((({name} *)0)->{member}) == {place.size}")
    assert_in_c(conditions)


@pytest.mark.unix
def test_constants_have_the_values_of_the_headers():
    conditions = [f"HCMAP_GEOMETRY == {_c.GEOMETRY}", f"HCMAP_MAGNITUDE == {_c.MAGNITUDE}"]
    for name, words in ENUMS.items():
        constants = re.findall(r"HCMAP_\w+", re.search(rf"enum {name} {{(.*?)}}", HEADERS, re.S)[1])
        assert len(constants) == len(words), name
        for value, (constant, word) in enumerate(zip(constants, words)):
            assert constant.endswith(word.upper())
            conditions.append(f"{constant} == {value}")
    assert_in_c(conditions)


@pytest.mark.parametrize("name", _c.PROTOTYPES)
def test_functions_have_the_prototypes_of_the_headers(name):
    result, arguments = re.search(rf"HCMAP_API ([\w\s*]+?)\b{name}\(([^)]*)\);", HEADERS).groups()
    declarations = [result] + ([] if arguments == "void" else arguments.split(","))
    assert len(declarations) == len(_c.PROTOTYPES[name])
    for declaration, ours in zip(declarations, _c.PROTOTYPES[name]):
        if "*" in declaration or "[" in declaration:
            assert ours in (ctypes.c_void_p, ctypes.c_char_p) or hasattr(ours, "contents")
        else:
            assert ours is SCALARS[declaration.split()[0]], declaration
