"""Laws defined outside the package, which are also the way to make a step fail on purpose."""

from dataclasses import dataclass
from math import nan

import numpy as np
import pytest

import sismofem as sf
from sismofem.solvers.history.newmark import advance
from tests.solvers.sticks import noise, stick


@dataclass(frozen=True)
class Fussy(sf.Law):
    """A cubic spring that has no answer for a long stride, or beyond its reach."""

    k: float
    stride: float = 1e9
    reach: float = 1e9

    state_size = 1

    @staticmethod
    def respond(p, old, new, deformation, rate, dt):
        new[0] = deformation
        if abs(deformation - old[0]) > p[1] or abs(deformation) > p[2]:
            return nan, nan, 0.0, 0.0
        return p[0] * deformation**3, 3 * p[0] * deformation**2, 0.0, p[0] * deformation**4 / 4


def test_a_new_law_needs_no_new_step_loop():
    m = stick(sf.Elastic(100), Fussy(1e6))
    assert sf.static(m, {"P": {"P": 2}})["P"].displacement(1)[0] == pytest.approx(0.01)
    assert sf.time_history(m, {"x": noise()}).energy.error < 1e-6
    assert len(advance.compiled.signatures) == 1


def test_a_failed_step_is_subdivided():
    ground = {"x": noise(100)}
    fine = sf.time_history(stick(sf.Elastic(100), Fussy(1e5)), ground, dt=0.01 / 64).displacement(1)[::64, 0]
    h = sf.time_history(stick(sf.Elastic(100), Fussy(1e5, stride=1e-4)), ground)
    assert np.abs(np.diff(fine)).max() > 1e-3
    assert h.displacement(1)[:, 0] == pytest.approx(fine, abs=0.003 * np.abs(fine).max())
    assert h.energy.error < 1e-6


def test_failure_names_time_and_link_and_keeps_the_results():
    loads = {"P": (np.full(100, 10.0), 0.01)}
    whole = sf.time_history(stick(sf.Elastic(100), Fussy(10)), loads=loads).displacement(1)[:, 0]
    last = np.argmax(whole > 0.1) - 1
    with pytest.raises(sf.ConvergenceError, match=rf"t = {last / 100:g} s.*link 1 \(Fussy") as failure:
        sf.time_history(stick(sf.Elastic(100), Fussy(10, reach=0.1)), loads=loads)
    assert failure.value.partial.displacement(1)[:, 0] == pytest.approx(whole[: last + 1])
    assert "Peak storey response" in repr(failure.value.partial)


def test_mistakes_in_a_law_are_explained():
    class Forgetful(Fussy):
        state_size = 0

    class Wordy(Fussy):
        @staticmethod
        def respond(p, old, new, deformation, rate, dt):
            return float(f"{deformation:.3f}"), 1.0, 0.0, 0.0

    for law, words in ((Forgetful(1), "state_size"), (Wordy(1), "cannot be compiled")):
        with pytest.raises(sf.InputError, match=words):
            sf.static(stick(sf.Elastic(100), law))
