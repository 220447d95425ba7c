"""The HierarchicalSplines plugin for any ParaView. Keep HierarchicalSplines.files beside it."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().with_suffix(".files")))

from hcmap import __version__
from hcmap.paraview._proxies import declare_proxies

paraview_plugin_version = __version__
globals().update(declare_proxies())
