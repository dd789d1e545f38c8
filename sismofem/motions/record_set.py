"""A set of records against a spectrum, by the rule of EN 1998-1, 3.2.3.1.2(4)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._checks import instance, positive
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated
from .._types import Floats
from ..codes.ncse02 import NCSE02
from ..errors import InputError, Note
from .record import Record
from .scaling import CHECKED, common_damping, elastic_ordinates

LOWEST_RATIO = 0.9
_FEWEST, _FEWEST_NCSE02 = 3, 5  # the latter by its article 3.6.1


@dataclass(frozen=True, repr=False, eq=False)
class RecordSetCheck(Tabulated):
    """The result of ``check_record_set``. Spectra are pseudo-accelerations, in m/s².

    Attributes:
        passed: Whether the set meets all three rules.
        factor: The smallest factor on all the records that meets the two rules on amplitude.
        lowest_ratio: The least ratio of the mean spectrum to the target.
        periods: Those that were checked, in s.
        spectra: (records, periods).
        mean, target: The mean of those, and the target, at each period.
        mean_pga, target_pga: The mean peak of the records, and what it must reach, in m/s².
        damping: The fraction of critical of the spectra.
    """

    periods: Floats
    spectra: Floats
    target: Floats
    mean_pga: float
    target_pga: float
    damping: float = 0.05
    fewest: int = _FEWEST  # records

    @property
    def mean(self) -> Floats:
        return self.spectra.mean(axis=0)

    @property
    def lowest_ratio(self) -> float:
        """The least ratio of the mean spectrum to the target."""
        return float((self.mean / self.target).min())

    @property
    def factor(self) -> float:
        """The smallest factor on all the records that meets both amplitude rules."""
        return max(self.target_pga / self.mean_pga, LOWEST_RATIO / self.lowest_ratio)

    @property
    def passed(self) -> bool:
        return all(row[-1] for row in self._rules())

    def __bool__(self) -> bool:
        return self.passed

    def _rules(self) -> list[tuple[str, float, float, bool]]:
        rules = [
            (Note("Number of records"), len(self.spectra), self.fewest),
            (Note("Mean PGA (m/s²)"), self.mean_pga, self.target_pga),
            (Note("Mean spectrum over target, lowest"), self.lowest_ratio, LOWEST_RATIO),
        ]
        return [(name, value, least, bool(value >= least * (1 - 1e-9))) for name, value, least in rules]

    def _summary(self) -> list[Table]:
        note = Note(
            "Periods from {first:.3g} to {last:.3g} s. The amplitude rules need a factor of at least {factor:.4g}.",
            first=self.periods[0],
            last=self.periods[-1],
            factor=self.factor,
        )
        notes = [note, Note("Records and target are compared at {ratio:.1%} damping.", ratio=self.damping)]
        notes += [Note("NCSE-02 3.6.1 asks for five records.")] if self.fewest == _FEWEST_NCSE02 else []
        columns = [Column("Rule"), Column("Value"), Column("Minimum"), Column("Met")]
        return [Table("Set of records, EN 1998-1 3.2.3.1.2(4)", columns, self._rules(), notes)]

    def tables(self) -> list[Table]:
        """The three rules, and the spectra."""
        columns = [Column("Period", "s"), Column("Mean", "m/s²"), Column("Target", "m/s²")]
        rows = zip(self.periods, self.mean, self.target, strict=True)
        return [*self._summary(), Table("Mean spectrum", columns, rows)]

    @checked_plot()
    def plot(
        self, *, path: FilePath | None = None, show: bool = True, title: str | None = None, language: Language = "en"
    ) -> Any:
        """Chart the records' spectra and their mean against the target.

        Args:
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        viz.record_set(chart, self)
        return chart.deliver(title, path, show)


def check_record_set(
    records: Iterable[Record], spectrum: Callable[[float], float], period: float, pga: float | None = None
) -> RecordSetCheck:
    """Check a set of records against an elastic spectrum, by EN 1998-1 3.2.3.1.2(4).

    An ``NCSE02`` site needs five records, and any other three. Their mean peak must reach ``pga``, and their mean
    spectrum must be nowhere below 90 % of the target from 0.2 to 2 times ``period``.

    Args:
        records: A list of ``Record``.
        spectrum: The target. The records' spectra take its damping, or 5 %.
        period: The building's fundamental period, in s.
        pga: ag·S, in m/s². None means the spectrum at period zero.

    Returns:
        A ``RecordSetCheck``.
    """
    given = list(records) if isinstance(records, Iterable) else [records]
    suite = [instance(f"records[{k}]", record, Record) for k, record in enumerate(given)]
    if not any(record.pga for record in suite):
        raise InputError("records holds no ground motion; give three or more records.")
    periods = positive("period", period) * np.geomspace(0.2, 2, CHECKED)
    target = elastic_ordinates(spectrum, np.r_[0, periods] if pga is None else periods)
    damping, _ = common_damping(spectrum, None)
    return RecordSetCheck(
        periods,
        np.array([record.spectra(periods, damping).pseudo_acceleration for record in suite]),
        target[-CHECKED:],
        float(np.mean([record.pga for record in suite])),
        float(target[0]) if pga is None else positive("pga", pga),
        damping,
        _FEWEST_NCSE02 if isinstance(spectrum, NCSE02) else _FEWEST,
    )
