"""Many damper designs of one shear building under a set of records, shared out among the cores."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np

from ..._process import cores
from ..._types import Floats
from ...errors import ConvergenceError
from ...solvers.history.damping import Rayleigh
from ...solvers.history.excitation import Excitation
from .kernel import LANES, block_peaks


class Batch:
    """What the designs have in common: everything but the dampers' yield drifts."""

    def __init__(
        self,
        masses: Floats,
        stiffness: Floats,
        yield_drift: Floats,
        damper_stiffness: Floats,
        damped: bool,
        damping: Rayleigh,
        motions: Sequence[Excitation],
    ) -> None:
        self.damper_stiffness, self.damping, self.motions = damper_stiffness, damping, motions
        dashpots = damping.stiffness * (stiffness + damped * damper_stiffness)
        self._storeys = np.column_stack([masses, stiffness, stiffness * yield_drift, damper_stiffness, dashpots])

    def run(self, yield_drifts: Floats) -> Floats:
        """Peak drifts (records, designs, storeys)."""
        strengths = yield_drifts * self.damper_stiffness
        peaks = np.empty((len(self.motions), *strengths.shape))

        def block(job: tuple[int, int]) -> None:
            record, first = job
            rows = slice(first, first + LANES)
            motion = self.motions[record]
            ground = motion.series.ravel()
            dt = motion.dt
            peaks[record, rows] = block_peaks(ground, dt, self.damping.mass, self._storeys, strengths[rows])

        first_designs = range(0, len(strengths), LANES)
        jobs = product(range(len(self.motions)), first_designs)
        with ThreadPoolExecutor(cores()) as pool:
            list(pool.map(block, jobs))
        has_converged = np.isfinite(peaks).all(axis=(1, 2))
        for record in np.flatnonzero(~has_converged):
            raise ConvergenceError(
                f"The shear building found no equilibrium under record {record + 1}. Check the units of its masses (t) "
                "and stiffnesses (kN/m) and of the record (m/s²), or give a smaller dt."
            )
        return peaks
