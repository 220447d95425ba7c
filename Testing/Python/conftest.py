import pytest
from samples import reference, write_box

import hcmap


@pytest.fixture(scope="session")
def sphere():
    return hcmap.read(reference("sphere-thb"))


@pytest.fixture
def box(tmp_path):
    return hcmap.read(write_box(tmp_path / "box.xml"))
