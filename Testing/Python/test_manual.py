"""The code in docs/python.md runs as it is printed."""

import re

import pytest
from samples import ROOT


def test_the_examples_run(monkeypatch):
    pytest.importorskip("vtkmodules")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.S)
    assert blocks
    monkeypatch.chdir(ROOT)
    exec("\n".join(blocks), {})
