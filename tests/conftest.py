import os

import pytest
from hypothesis import settings

from verification.row import RECORDS

# No test may open a window.
os.environ.update(PYVISTA_OFF_SCREEN="true", MPLBACKEND="Agg")
# What a test finds on standard error must not depend on how busy the machine is.
os.environ["SISMOFEM_PROGRESS"] = "0"

settings.register_profile("quick", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture
def records():
    """The folder of real accelerograms."""
    if not RECORDS.is_dir():
        pytest.skip("real accelerograms cannot be redistributed; point SISMOFEM_RECORDS at a copy")
    return RECORDS


@pytest.fixture
def ops():
    """OpenSeesPy, wiped."""
    try:
        import openseespy.opensees as peer
    except (ImportError, RuntimeError):
        pytest.skip("OpenSeesPy is not installed")
    peer.wipe()
    return peer
