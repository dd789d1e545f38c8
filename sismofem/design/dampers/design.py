"""A set of dampers for a shear building, and what it achieves."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._checks import listing
from ..._plotting import Language, checked_plot
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Bools, Floats
from ...errors import Note
from ...fem.model.model import Model
from ...motions.record import Record
from ...solvers.history.damping import Rayleigh
from ...units import g
from .akiyama import optimum_coefficient
from .shear_building import ShearBuilding

SUITE_RULES: dict[str, Callable[..., Floats]] = {"mean": np.mean, "worst": np.max}


def akiyama(storeys: int) -> Floats:
    """Akiyama's optimum yield shear coefficient of each of so many equal storeys, over that of the first."""
    return optimum_coefficient(np.arange(storeys) / storeys)


def shear_coefficients(building: ShearBuilding) -> tuple[Floats, Floats]:
    """The shears in the damper and in the frame when the damper yields, over the weight above."""
    weight, drift = g * np.cumsum(building.masses[::-1])[::-1], building.damper_yield_drift
    return building.damper_stiffness * drift / weight, building.stiffness * drift / weight


@dataclass(frozen=True, eq=False, repr=False)
class DamperDesign(Tabulated):
    """The result of ``size_dampers``, which any analysis takes as a model.

    Arrays run over the storeys, from the lowest up. Drifts and forces are horizontal.

    Attributes:
        success: Whether no storey is over its limit.
        needs_damper: Whether each storey has a damper.
        yield_drift, stiffness, strength: Those of the dampers, in m, kN/m and kN. They are zero where there is none.
        peak_drift, bare_drift: The mean or the worst peak over the records, with and without the dampers, in m.
        record_drifts, bare_record_drifts: (records, storeys): the same under each record.
        target, limit: The middle and the top of the band, in m.
        in_band: Whether the peak drift is within the band.
        damper_coefficient: sα, the damper's strength over the weight above.
        frame_coefficient: fα, the frame's stiffness times the damper's yield drift, over that weight.
        shear_coefficient: α = sα + fα.
        distribution: α over that of the first storey. It is NaN if that storey has no damper.
        akiyama: Akiyama's optimum for that distribution.
        lighter: The strength of the weakest design seen under the limit, as a fraction of this one's.
        frame, building: The ``ShearBuilding`` without and with its dampers.
        model: The ``Model`` of the latter.
        records: The records that it was sized for.
        damping: The ``Rayleigh`` to give to ``time_history``, to repeat a run.
    """

    frame: ShearBuilding
    building: ShearBuilding
    records: tuple[Record, ...]
    suite: str
    damping: Rayleigh
    dt: float | None
    target: Floats
    tolerance: float
    bare_record_drifts: Floats
    record_drifts: Floats
    lighter: float = 1.0
    warnings: tuple[Note, ...] = field(default_factory=tuple)

    @property
    def model(self) -> Model:
        """The shear building with its dampers, for any analysis."""
        return self.building.model

    @property
    def yield_drift(self) -> Floats:
        """Of the dampers; zero where there is none."""
        return self.building.damper_yield_drift

    @property
    def stiffness(self) -> Floats:
        return self.building.damper_stiffness

    @property
    def strength(self) -> Floats:
        return self.stiffness * self.yield_drift

    @property
    def needs_damper(self) -> Bools:
        return self.stiffness > 0

    @property
    def peak_drift(self) -> Floats:
        """Of the storeys with the dampers in place: the mean or the worst over the records."""
        return SUITE_RULES[self.suite](self.record_drifts, axis=0)

    @property
    def bare_drift(self) -> Floats:
        """The same without dampers."""
        return SUITE_RULES[self.suite](self.bare_record_drifts, axis=0)

    @property
    def limit(self) -> Floats:
        """The top of the band."""
        return (1 + self.tolerance) * self.target

    @property
    def in_band(self) -> Bools:
        return (self.peak_drift <= self.limit) & (self.peak_drift >= (1 - self.tolerance) * self.target)

    @property
    def success(self) -> bool:
        """Whether no storey is over its limit."""
        return bool((self.peak_drift <= self.limit).all())

    @property
    def damper_coefficient(self) -> Floats:
        """sα: the damper's strength over the weight above."""
        return shear_coefficients(self.building)[0]

    @property
    def frame_coefficient(self) -> Floats:
        """fα: the frame's stiffness times the damper's yield drift, over the weight above."""
        return shear_coefficients(self.building)[1]

    @property
    def shear_coefficient(self) -> Floats:
        """α = sα + fα."""
        return self.damper_coefficient + self.frame_coefficient

    @property
    def distribution(self) -> Floats:
        """α over that of the first storey; NaN if that storey has no damper."""
        return self.shear_coefficient / (self.shear_coefficient[0] or np.nan)

    @property
    def akiyama(self) -> Floats:
        """Akiyama's optimum for ``distribution``."""
        return akiyama(len(self.frame))

    def _verdicts(self) -> Iterator[Note]:
        if not self.success:
            yield Note("NOT a valid design: the target cannot be met.")
        elif not self.needs_damper.any():
            yield Note("The bare frame stays within the limit, so no storey needs a damper.")
        else:
            yield Note("Every storey is in the band.") if self.in_band.all() else Note("No storey is over the limit.")
            if not self.needs_damper.all():
                yield Note("No damper is needed in storey {storeys}.", storeys=_numbers(~self.needs_damper))
        if (idle := self.yield_drift >= self.record_drifts.max(axis=0) * 0.99).any() and self.needs_damper.any():
            yield Note("The damper of storey {storeys} hardly yields: it works as a brace.", storeys=_numbers(idle))
        if (yielded := self.record_drifts.max(axis=0) > self.frame.yield_drift).any():
            yield Note("The frame itself yields in storey {storeys}.", storeys=_numbers(yielded))
        if self.lighter < 0.8:
            yield Note(
                "Dampers of {share:.0%} of this strength also stay within the limit, leaving storeys below the band; "
                "fill_band=False looks for those.",
                share=self.lighter,
            )

    def tables(self) -> list[Table]:
        storeys = range(1, len(self.frame) + 1)
        is_over = self.peak_drift > self.limit
        states = np.select([self.in_band, is_over], ["in band", "OVER"], "below band")
        names = ("Target", "Limit", "Bare frame", "With dampers")
        drifts = (1e3 * drift for drift in (self.target, self.limit, self.bare_drift, self.peak_drift))
        columns = [Column("Storey"), *(Column(name, "mm", ".2f") for name in names), Column("State")]
        notes = [*self._verdicts()]
        count = len(self.records)
        if count > 1:
            most = (self.record_drifts / self.target).max()
            mean = Note(
                "The mean of {n} records; the worst one reaches {most:.2f} times the target.", n=count, most=most
            )
            worst = Note("The worst of {n} records.", n=count)
            notes.insert(0, mean if self.suite == "mean" else worst)
        peaks = Table("Peak drifts", columns, zip(storeys, *drifts, states, strict=True), notes)

        columns = [Column("Storey"), Column("Stiffness", "kN/m", ".0f"), Column("Yield drift", "mm", ".3f")]
        columns += [Column("Strength", "kN", ".1f")]
        columns += [Column(name, "", ".3f") for name in ("sα", "fα", "α", "α/α1", "Akiyama")]
        values = [self.stiffness, 1e3 * self.yield_drift, self.strength, *shear_coefficients(self.building)]
        values += [self.shear_coefficient, self.distribution, self.akiyama]
        dampers = Table("Dampers", columns, zip(storeys, *values, strict=True))
        return [peaks, dampers]

    @checked_plot()
    def plot(
        self, *, path: FilePath | None = None, show: bool = True, title: str | None = None, language: Language = "en"
    ) -> Any:
        """Chart the drifts against the band, and the strengths against Akiyama's optimum.

        Args:
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from ... import viz

        chart = viz.Chart(language)
        viz.dampers(chart, self)
        return chart.deliver(title, path, show)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the design to a file.

        Args:
            path: A .xlsx or .csv file for the tables, or a .vtu file of the model for ParaView.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_model

        export_model(self, path, language)


def _numbers(storeys: Bools) -> str:
    return listing(np.flatnonzero(storeys) + 1, 30)
