import gc

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

import sismofem as sf
from sismofem import _process
from tests.solvers.sticks import stick


@pytest.fixture
def two_threads(monkeypatch):
    monkeypatch.setattr(_process, "cores", lambda: 2)
    if not _process._openblas().lib_controllers:
        pytest.skip("needs the OpenBLAS of NumPy's wheels")
    with threadpool_limits(2, "blas"):
        yield


def threads():
    return {library.num_threads for library in _process._openblas().lib_controllers}


def test_settings_are_put_back_even_after_an_error(two_threads):
    with pytest.raises(ZeroDivisionError), _process.spare_blas(), _process.collector_paused():
        during = threads(), gc.isenabled()
        raise ZeroDivisionError
    assert during == ({1}, False)
    assert (threads(), gc.isenabled()) == ({2}, True)


def test_every_run_of_a_suite_has_the_same_threads(two_threads):
    records = [sf.Record(np.ones(n), 0.01) for n in (9, 900, 90)]
    suite = sf.record_suite(stick(sf.Elastic(100)), records, extract=lambda _: max(threads()))
    assert list(suite.values) == [1, 1, 1]
    assert threads() == {2}


def test_a_second_pass_repeats_the_first_to_the_last_digit(two_threads):
    m, shaking = stick(sf.Elastic(2e4), sf.Gap(4e4, 0.001), storeys=150), (3 * np.sin(np.arange(3000) / 150), 0.002)
    kept, again = (sf.time_history(m, {"x": shaking}, sf.ModalDamping(0.02), links=links) for links in ([41], []))
    assert again._recording._block is None
    assert np.array_equal(kept.link_force(41), again.link_force(41))


def test_a_warning_names_the_callers_line():
    shaking = sf.Record(np.ones(9), 0.01)
    with pytest.warns(sf.SismofemWarning, match="No mass is free") as shown:
        sf.time_history(stick(sf.Elastic(100)), {"x": shaking, "y": shaking})
    assert shown[0].filename == __file__


def test_the_command_leaves_the_collector_as_it_was():
    usual = gc.get_threshold()
    with pytest.raises(ZeroDivisionError), _process.collector_seldom():
        assert gc.isenabled() and gc.get_threshold()[0] > usual[0]
        raise ZeroDivisionError
    assert gc.get_threshold() == usual
