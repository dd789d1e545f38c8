"""What code spectra share, a spectrum from a table, and reading any callable safely."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from .._checks import non_negative, positive, vector
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated
from .._types import Floats
from ..errors import InputError
from ..units import g


class Spectrum(Tabulated):
    """Pseudo-acceleration in m/s² as a function of the period, for a number or an array."""

    def _ordinates(self, periods: Floats) -> Floats:
        raise NotImplementedError

    def __call__(self, period: Any) -> Any:
        periods = np.asarray(period, dtype=float)
        if not (np.isfinite(periods) & (periods >= 0)).all():
            raise InputError(f"A spectrum was asked for the period {period!r}; give seconds, zero or more.")
        values = self._ordinates(periods)
        return values if periods.ndim else float(values)

    @checked_plot()
    def plot(
        self,
        modes: Any = None,
        *,
        longest: float | None = None,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Chart the spectrum.

        Args:
            modes: ``Modes`` to mark on it. None marks nothing.
            longest: The period at which the chart ends, in s. With None it is chosen for you.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        chart.draw(viz.spectrum(chart.language, self, modes, longest=longest))
        return chart.deliver(title, path, show)


class TableSpectrum(Spectrum):
    """A spectrum given by points, with straight lines between them.

    Call it with a period in s, or an array of them. A period outside the table is an error.

    Args:
        periods: Rising periods, in s. Begin at zero, which the missing mass needs.
        accelerations: The pseudo-acceleration at each, in m/s².
    """

    def __init__(self, periods: Any, accelerations: Any) -> None:
        self.periods = vector("TableSpectrum: periods", periods)
        self.accelerations = vector("TableSpectrum: accelerations", accelerations, len(self.periods))
        if len(self.periods) < 2 or self.periods[0] < 0 or (np.diff(self.periods) <= 0).any():
            raise InputError("TableSpectrum: give two or more periods that rise, from zero or above.")
        non_negative("TableSpectrum: an acceleration", self.accelerations.min())

    def _ordinates(self, periods: Floats) -> Floats:
        low, high = self.periods[[0, -1]]
        for outside in periods[(periods < low) | (periods > high)]:
            raise InputError(f"The spectrum's table runs from {low:g} to {high:g} s; extend it to {outside:.4g} s.")
        return np.interp(periods, self.periods, self.accelerations)

    def tables(self) -> list[Table]:
        columns = [Column("Period", "s"), Column("Acceleration", "m/s²")]
        return [Table("Spectrum", columns, zip(self.periods, self.accelerations, strict=True))]


def ordinates(spectrum: Callable[[float], float], periods: Floats) -> Floats:
    """The user's own spectrum gets one call a period, so that a function written for plain numbers works."""
    if type(spectrum).__call__ is Spectrum.__call__:
        return np.asarray(cast(Spectrum, spectrum)(periods))
    if not callable(spectrum):
        raise InputError(f"The spectrum is a {type(spectrum).__name__}; give sf.NCSE02, sf.EC8 or a function of T.")
    return np.array([non_negative(f"The spectrum at T = {T:.4g} s", spectrum(T)) for T in periods.tolist()])


def ground_acceleration(what: str, value: float) -> float:
    """In g. No code's map goes past about 0.6 g, so a larger number is in other units."""
    number = positive(what, value)
    if number > 0.7:
        raise InputError(f"{what} is {number:g}, which looks like m/s²; give a fraction of g: {number / g:.3g}.")
    return number


def reduction_factor(what: str, value: float, most: float) -> float:
    number = positive(what, value)
    if number < 1:
        raise InputError(
            f"{what} is {number:g}, but it divides the forces and is 1 or more; did you mean {1 / number:.3g}?"
        )
    if number > most:
        raise InputError(f"{what} is {number:g}, above the {most:g} that the code allows any structure; lower it.")
    return number
