"""The energy balance of a history."""

from dataclasses import dataclass

import numpy as np

from ..._table import Column, Table, Tabulated
from ..._types import Floats
from ...errors import Note


@dataclass(frozen=True, eq=False, repr=False)
class Energy(Tabulated):
    """The energy balance of a history, in kJ, relative to the ground and counted from time zero.

    Attributes:
        input, kinetic: (samples,): the energy put in, and that of the motion.
        damping: (samples,): that lost to Rayleigh or modal damping.
        elastic: (samples,): that which can be recovered, net of the work of gravity.
        hysteretic: (samples,): that dissipated in concrete members and nonlinear links, viscous dampers included.
        by_link: (links,): each link's part of ``hysteretic`` at the end.
        error: The largest gap between the input and the sum of the rest, as a fraction of the largest input.
    """

    input: Floats
    kinetic: Floats
    damping: Floats
    elastic: Floats
    hysteretic: Floats
    by_link: Floats

    @property
    def error(self) -> float:
        """The largest gap between the input and the sum of the rest, as a fraction of the largest input."""
        gap = self.input - self.kinetic - self.damping - self.elastic - self.hysteretic
        return float(np.abs(gap).max() / (np.abs(self.input).max() or 1.0))

    def tables(self) -> list[Table]:
        columns = [Column(name, "kJ") for name in ("Input", "Kinetic", "Damping", "Elastic", "Hysteretic")]
        last = [term[-1] for term in (self.input, self.kinetic, self.damping, self.elastic, self.hysteretic)]
        note = Note("The balance closes to {error:.1e} of the input.", error=self.error)
        return [Table("Energy at the end", columns, [last], [note])]
