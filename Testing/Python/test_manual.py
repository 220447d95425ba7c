"""The code in the manual's pages for Python runs as it is printed."""

import re

import pytest
from samples import ROOT


@pytest.mark.parametrize("page", ["python.md", "formulas.md", "measuring.md", "producers.md"])
def test_the_examples_run(monkeypatch, page):
    pytest.importorskip("vtkmodules")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    assert blocks
    monkeypatch.chdir(ROOT)
    exec("\n".join(blocks), {})
