"""python main_job.py [--bundled]: the main job through whichever hcmap is installed."""

import sys
from pathlib import Path

from samples import is_closed, reference, volume

import hcmap

surface = hcmap.read(reference("paper3")).level_set("f", 0.15)
assert is_closed(surface.triangles)
assert abs(volume(surface) - 0.756) < 0.01
assert Path(hcmap.__file__).is_relative_to(sys.prefix)
assert Path(hcmap.__file__).with_name("py.typed").exists()

if "--bundled" in sys.argv:
    loaded = Path("/proc/self/maps").read_text()
    assert all(f"/hcmap.libs/{name}" in loaded for name in ("libxml2", "libroaring"))
print(f"hcmap {hcmap.__version__} in {sys.prefix}: {len(surface.triangles)} triangles, closed")
