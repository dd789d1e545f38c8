"""Response and input-energy spectra of a record."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._checks import between, damping_ratio, vector
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated
from .._types import Floats
from ..errors import Note
from .oscillator import peaks

_RIGID = 1e-6  # s; shorter periods move with the ground
_LONGEST = 1000.0  # s; round-off grows beyond this


class Sampled(Protocol):
    """What the spectra read from a record."""

    @property
    def acceleration(self) -> Floats: ...
    @property
    def dt(self) -> float: ...
    @property
    def name(self) -> str: ...


R = TypeVar("R", bound=Sampled)


@dataclass(frozen=True, repr=False, eq=False)
class RecordSpectra(Tabulated, Generic[R]):
    """The peaks of linear oscillators under a record, with a value for each period.

    Call it with any period to get the exact pseudo-acceleration, so ``response_spectrum`` takes it as a spectrum.

    Attributes:
        periods: In s.
        damping: The fraction of critical.
        displacement, velocity: The peaks relative to the ground, in m and m/s.
        acceleration: The absolute peak, in m/s².
        pseudo_velocity, pseudo_acceleration: ω·Sd and ω²·Sd, in m/s and m/s².
        energy_velocity: VE = √(2E/M) in m/s, where E is the relative input energy at the end of the record.
    """

    record: R
    periods: Floats
    damping: float
    displacement: Floats
    velocity: Floats
    acceleration: Floats
    pseudo_velocity: Floats
    pseudo_acceleration: Floats
    energy_velocity: Floats

    @property
    def name(self) -> str:
        return self.record.name

    def __call__(self, period: ArrayLike) -> Any:
        values = record_spectra(self.record, np.ravel(period), self.damping).pseudo_acceleration
        return values.reshape(np.shape(period)) if np.ndim(period) else float(values[0])

    def tables(self) -> list[Table]:
        """The spectra, a row per period."""
        columns = {
            Column("Period", "s"): self.periods,
            Column("Sd", "m"): self.displacement,
            Column("Sv", "m/s"): self.velocity,
            Column("Sa", "m/s²"): self.acceleration,
            Column("PSv", "m/s"): self.pseudo_velocity,
            Column("PSa", "m/s²"): self.pseudo_acceleration,
            Column("VE", "m/s"): self.energy_velocity,
        }
        title = Note("Spectra at {percent:g} % damping", percent=100 * self.damping)
        return [Table(title, columns, zip(*columns.values(), strict=True))]

    @checked_plot()
    def plot(
        self,
        target: Callable[[float], float] | None = None,
        *,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Chart the spectra against the period.

        Args:
            target: A spectrum to draw beside them.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        viz.spectra(chart, self, target)
        return chart.deliver(title, path, show)


def record_spectra(record: R, periods: ArrayLike | None, damping: float) -> RecordSpectra[R]:
    damping = damping_ratio("damping", damping)
    if periods is None:
        periods = np.r_[0, np.geomspace(0.02, 5, 120)]
    T = vector("periods", np.atleast_1d(periods))
    for extreme in (T.min(), T.max()):
        between("a period (s)", extreme, 0, _LONGEST)
    flexible = T > _RIGID
    found = np.zeros((5, T.size))
    found[:, flexible] = peaks(record.acceleration, record.dt, T[flexible], damping)
    u, _, v, a, energy = np.abs(found)
    omega = 2 * np.pi / np.maximum(T, _RIGID)
    ground_peak = np.abs(record.acceleration).max()
    a, pseudo = np.where(flexible, [a, omega**2 * u], ground_peak)
    return RecordSpectra(
        record=record,
        periods=T,
        damping=damping,
        displacement=u,
        velocity=v,
        acceleration=a,
        pseudo_velocity=omega * u,
        pseudo_acceleration=pseudo,
        energy_velocity=np.sqrt(2 * energy),
    )
