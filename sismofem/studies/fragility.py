"""Lognormal fragility curves, fitted to the intensities at which IDA curves first reach a limit."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from .._checks import positive
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated
from .._types import Floats
from ..errors import InputError, Note, warn


@dataclass(frozen=True, eq=False, repr=False)
class Fragility(Tabulated):
    """A lognormal fragility curve. Call it with an intensity in m/s² to get the probability of reaching its limit.

    Attributes:
        limit: The drift ratio.
        median: The intensity at which half of the records reach it, in m/s².
        dispersion: The standard deviation of the logarithm, from record to record only.
        measure, intensities: Those of the ``IDA``.
        fractions: The share of the records that have reached the limit by each intensity.
    """

    measure: str
    limit: float
    median: float
    dispersion: float
    intensities: Floats
    fractions: Floats
    warnings: tuple[Note, ...]

    def __call__(self, intensity: ArrayLike) -> Any:
        with np.errstate(divide="ignore"):
            return ndtr(np.log(np.maximum(intensity, 0) / self.median) / self.dispersion)

    def tables(self) -> list[Table]:
        columns = [Column(self.measure, "m/s²", ".3g"), Column("Observed", "", ".2f"), Column("Fitted", "", ".2f")]
        rows = zip(self.intensities, self.fractions, self(self.intensities), strict=True)
        note = Note("Median {median:.3g} m/s², dispersion {beta:.2f}.", median=self.median, beta=self.dispersion)
        return [Table(Note("Probability of a drift ratio of {limit:.2%}", limit=self.limit), columns, rows, [note])]

    @checked_plot()
    def plot(
        self, *, path: FilePath | None = None, show: bool = True, title: str | None = None, language: Language = "en"
    ) -> Any:
        """Chart the curve through the observed fractions.

        Args:
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        viz.fragility(chart, self)
        return chart.deliver(title, path, show)


def fit_fragility(measure: str, intensities: Floats, ratios: Floats, limit: float) -> Fragility:
    """By maximum likelihood, in which a record that never reaches the limit still counts, as a lower bound."""
    from scipy.stats import CensoredData, norm

    limit = positive("fragility: drift_ratio", limit)
    bounds = np.array([_capacity(intensities, curve, limit) for curve in ratios if not np.isnan(curve).all()])
    low, high = bounds.T
    reached = np.isfinite(high)
    if reached.sum() < 2:
        raise InputError(
            f"fragility: {reached.sum()} of {len(ratios)} records reach a drift ratio of {limit:.2%}, and a curve "
            "needs two or more. Add higher intensities or more records; the limit is a fraction, 0.01 for 1 %."
        )
    if low.max() <= high.min() * (1 + 1e-9) or not low[reached].any():
        raise InputError("fragility: the runs show no spread among the records; add intensities in between and below.")
    with np.errstate(divide="ignore"):
        logs = np.log(bounds)
    guess = logs[reached, 1].mean()
    data = CensoredData.interval_censored(*logs.T)
    mean, deviation = norm.fit(data) if (low == high).all() else norm.fit(data, loc=guess, scale=0.4)
    notes: tuple[Note, ...] = ()
    if reached.mean() < 0.5:
        note = Note("Fewer than half of the records reach the limit, so the median is extrapolated; add intensities.")
        notes = (warn(note),)
    fractions = (high[:, None] <= intensities).mean(axis=0)
    return Fragility(measure, limit, float(np.exp(mean)), float(deviation), intensities, fractions, notes)


def _capacity(intensities: Floats, curve: Floats, limit: float) -> tuple[float, float]:
    """Bounds on the intensity that first reaches the limit; equal where the curve can be interpolated."""
    ran = ~np.isnan(curve)
    levels = np.append(0, intensities[ran])
    drifts = np.append(0, curve[ran])
    if drifts.max() < limit:
        return levels[-1], np.inf
    i = int(np.argmax(drifts >= limit))
    if np.isinf(drifts[i]):
        return levels[i - 1], levels[i]
    last_step = slice(i - 1, i + 1)
    crossing = float(np.interp(limit, drifts[last_step], levels[last_step]))
    return crossing, crossing
