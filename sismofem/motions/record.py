"""One component of ground acceleration."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._checks import between, finite, positive, vector
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated
from .._types import Floats
from ..errors import InputError, Note
from ..units import g
from .scaling import common_damping, scale_factor

if TYPE_CHECKING:
    from .spectra import RecordSpectra


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Record(Tabulated):
    """One component of ground acceleration, which is linear between its samples. It cannot be changed.

    Its arguments are also its attributes, and ``len(record)`` is the number of samples.

    Args:
        acceleration: The samples from t = 0, in m/s².
        dt: The time between them, in s.
        name: Its name in tables and charts.
        warnings: Any doubts about it, which the histories that use it repeat.
    """

    acceleration: Floats
    dt: float
    name: str
    warnings: tuple[Note, ...]

    def __init__(self, acceleration: ArrayLike, dt: float, name: str = "", warnings: Iterable[Note] = ()) -> None:
        samples = vector("Record: acceleration", acceleration)
        if samples.size < 2:
            raise InputError("Record: acceleration has one sample; give two or more.")
        step = positive("Record: dt", dt)
        vars(self).update(acceleration=samples, dt=step, name=str(name), warnings=tuple(warnings))

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, so that a copy is read-only too.
        return Record, (self.acceleration, self.dt, self.name, self.warnings)

    def __len__(self) -> int:
        return self.acceleration.size

    @property
    def time(self) -> Floats:
        """The time of each sample, in s."""
        return np.arange(len(self)) * self.dt

    @property
    def duration(self) -> float:
        """The time of the last sample, in s."""
        return (len(self) - 1) * self.dt

    @property
    def pga(self) -> float:
        """The peak ground acceleration, in m/s²."""
        return float(np.abs(self.acceleration).max())

    @property
    def velocity(self) -> Floats:
        """The ground velocity from rest, in m/s, with no baseline correction."""
        a = self.acceleration
        return _running_sum((a[:-1] + a[1:]) * self.dt / 2)

    @property
    def displacement(self) -> Floats:
        """The ground displacement from rest, in m, with no baseline correction."""
        a = self.acceleration
        return _running_sum(self.velocity[:-1] * self.dt + (2 * a[:-1] + a[1:]) * self.dt**2 / 6)

    @property
    def arias_intensity(self) -> float:
        """The Arias intensity, π/(2g) times the integral of the squared acceleration, in m/s."""
        return float(self._arias()[-1])

    def _arias(self) -> Floats:
        squared = self.acceleration**2
        return np.pi / (2 * g) * _running_sum((squared[:-1] + squared[1:]) * self.dt / 2)

    def significant_duration(self, start: float = 0.05, end: float = 0.95) -> float:
        """Return the time between two fractions of the Arias intensity, in s.

        Args:
            start, end: The two fractions.
        """
        start = between("start", start, 0, 1)
        end = between("end", end, 0, 1)
        if start >= end:
            raise InputError(f"start ({start:g}) is not below end ({end:g}); give fractions such as 0.05 and 0.95.")
        arias = self._arias()
        total = arias[-1]
        if not total:
            return 0.0
        start_level = start * total
        end_level = end * total
        # Quiet stretches make the curve flat; take the last instant at the start level and the first at the end one.
        i = np.searchsorted(arias, start_level, side="right")
        j = np.searchsorted(arias, end_level, side="left")
        first = np.interp(start_level, arias[i - 1 : i + 1], [i - 1, i])
        last = np.interp(end_level, arias[j - 1 : j + 1], [j - 1, j])
        return float(last - first) * self.dt

    def scaled(self, factor: float) -> Record:
        """Return a copy that is multiplied by a factor.

        Args:
            factor: The factor on every sample.
        """
        return Record(finite("factor", factor) * self.acceleration, self.dt, self.name, self.warnings)

    def scaled_to_pga(self, pga: float) -> Record:
        """Return a copy that is scaled to a peak acceleration.

        Args:
            pga: That peak, in m/s².
        """
        if not self.pga:
            raise InputError("The record is zero throughout, so it cannot be scaled; check its source.")
        return self.scaled(positive("pga", pga) / self.pga)

    def scaled_to_spectrum(
        self, spectrum: Callable[[float], float], periods: ArrayLike, damping: float | None = None, fit: str = "mean"
    ) -> Record:
        """Return a copy that is scaled to an elastic spectrum.

        Args:
            spectrum: A site without μ or q, or any function from a period in s to m/s².
            periods: One period, a range (shortest, longest), or a longer list, in s.
            damping: The fraction of critical. None means the spectrum's own, or 5 %.
            fit: "mean" makes the geometric mean of the ratios 1, and "envelope" leaves the record nowhere below.
        """
        ratio, doubts = common_damping(spectrum, damping)
        factor = scale_factor(lambda T: self.spectra(T, ratio).pseudo_acceleration, spectrum, periods, fit)
        return Record(factor * self.acceleration, self.dt, self.name, (*self.warnings, *doubts))

    def spectra(self, periods: ArrayLike | None = None, damping: float = 0.05) -> RecordSpectra[Record]:
        """Find the exact response spectra and the spectrum of input energy.

        Args:
            periods: In s. None means from 0 to 5 s.
            damping: The fraction of critical.

        Returns:
            A ``RecordSpectra``.
        """
        from .spectra import record_spectra  # Loads numba, which reading a record does not need.

        return record_spectra(self, periods, damping)

    def _summary(self) -> list[Table]:
        measures = [
            (Column("Samples"), len(self)),
            (Column("dt", "s"), self.dt),
            (Column("Duration", "s"), self.duration),
            (Column("PGA", "m/s²"), self.pga),
            (Column("PGV", "m/s"), np.abs(self.velocity).max()),
            (Column("Arias intensity", "m/s"), self.arias_intensity),
            (Column("Duration 5-95 %", "s"), self.significant_duration()),
        ]
        return [Table(f"Record {self.name}".strip(), [m[0] for m in measures], [[m[1] for m in measures]])]

    def tables(self) -> list[Table]:
        """Return the intensity measures and the samples, as a list of ``Table``."""
        columns = [Column("Time", "s"), Column("Acceleration", "m/s²")]
        return [*self._summary(), Table("Samples", columns, np.column_stack([self.time, self.acceleration]).tolist())]

    @checked_plot({"motion": "", "spectrum": "target periods damping"})
    def plot(
        self,
        kind: Literal["motion", "spectrum"] = "motion",
        target: Callable[[float], float] | None = None,
        *,
        periods: ArrayLike | None = None,
        damping: float | None = None,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Chart the record.

        Args:
            kind: "motion" for the acceleration, velocity and displacement of the ground, or "spectrum".
            target: A spectrum to draw beside the record's.
            periods: Those of the spectrum, in s. None means from 0 to 5 s.
            damping: The fraction of critical. None means the target's own, or 5 %.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        if kind == "motion":
            viz.motion(chart, self)
        else:
            ratio = getattr(target, "damping", 0.05) if damping is None else damping
            viz.spectra(chart, self.spectra(periods, ratio), target)
        return chart.deliver(title, path, show)


def _running_sum(increments: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(increments)])
