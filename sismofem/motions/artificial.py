"""Artificial accelerograms that match a spectrum.

Shaped random noise is first fitted by scaling its Fourier amplitudes. Each oscillator's peak is linear in the record
at the instant it occurs, so the smallest change that corrects all peaks at once then follows from one small solve.
"""

from collections.abc import Callable
from operator import index

import numpy as np

from .._checks import between, count, vector
from .._progress import progress
from .._types import Floats
from ..errors import InputError, Note, warn
from .oscillator import peaks, poles
from .record import Record
from .record_set import LOWEST_RATIO
from .scaling import common_damping, elastic_ordinates

_PER_DECADE = 50  # matched periods; 4.7 % apart, within the bandwidth of a 5 % oscillator
_FOURIER_PASSES, _PEAK_PASSES = 4, 10
_RISE, _STRONG = 0.1, 0.5  # fractions of the duration
_POOR = 1.25


@progress("Making records")
def artificial_records(
    spectrum: Callable[[float], float],
    n: int = 3,
    seed: int = 0,
    duration: float = 25.0,
    dt: float = 0.01,
    damping: float | None = None,
    periods: tuple[float, float] = (0.05, 4.0),
) -> list[Record]:
    """Make independent records whose spectra follow an elastic spectrum.

    Each has at least the spectrum's acceleration at period zero, stays above 90 % of it over the range matched, and
    ends at rest where it began.

    Args:
        spectrum: A site without μ or q, such as ``site.elastic``, or any function from a period in s to m/s².
        n: The number of records.
        seed: That of the random phases. A record depends on it and on its place in the list, but not on ``n``.
        duration: In s. Half of it is stationary.
        dt: The time step, in s.
        damping: The fraction of critical at which they match. None means the spectrum's own, or 5 %.
        periods: The (shortest, longest) period of the range matched, in s.

    Returns:
        A list of ``Record``.
    """
    n, damping = count("n", n), None if damping is None else between("damping", damping, 0.01, 0.3)
    damping, doubts = common_damping(spectrum, damping)
    damping = between("damping", damping, 0.01, 0.3)
    duration, dt = between("duration", duration, 2, 300), between("dt", dt, 0.001, 0.05)
    try:
        seeds = np.random.SeedSequence(index(seed)).spawn(n)
    except (TypeError, ValueError):
        raise InputError(f"seed is {seed!r}; give a whole number of 0 or more.") from None
    shortest, longest = vector("periods", periods, 2)
    if not 2.5 * dt * (1 - 1e-9) <= shortest < longest <= duration / 2:
        raise InputError(
            f"Periods from {shortest:g} to {longest:g} s cannot be matched. Give a rising range from at least 2.5 dt "
            f"({2.5 * dt:g} s) to at most half the duration ({duration / 2:g} s), or change dt or duration."
        )
    controls = int(np.ceil(_PER_DECADE * np.log10(longest / shortest))) + 1
    fine = np.geomspace(shortest, longest, 4 * controls - 3)
    ordinates = elastic_ordinates(spectrum, np.r_[0, fine])
    pga, target = ordinates[0], ordinates[1:]
    matcher = _Matcher(round(duration / dt) + 1, dt, fine[::4], target[::4], pga, damping)
    records = []
    for k, child in enumerate(seeds, 1):
        a = matcher.match(np.random.default_rng(child))
        ratios = np.abs(peaks(a, dt, fine, damping).displacement) * (2 * np.pi / fine) ** 2 / target
        # The margin covers dips between the periods checked.
        factor = max(1, (LOWEST_RATIO + 0.03) / ratios.min(), (1 + 1e-9) * pga / np.abs(a).max())
        notes = list(doubts)
        if factor * ratios.max() > _POOR:
            note = Note(
                "Artificial record {k} is {excess:.0%} above the spectrum at {period:.3g} s. Check that the spectrum "
                "is an elastic one, or try a longer duration or another seed.",
                k=k,
                excess=factor * ratios.max() - 1,
                period=fine[ratios.argmax()],
            )
            notes.append(warn(note))
        records.append(Record(factor * a, dt, f"artificial {k}, seed {seed}", notes))
    return records


class _Matcher:
    def __init__(self, size: int, dt: float, periods: Floats, target: Floats, pga: float, damping: float) -> None:
        self.dt = dt
        self.periods = periods
        self.target = target
        self.pga = pga
        self.damping = damping
        self.time = dt * np.arange(size)
        x = self.time / self.time[-1]
        decay = np.maximum(x - _RISE - _STRONG, 0) / (1 - _RISE - _STRONG)
        build_up = np.minimum(x / _RISE, 1) ** 2
        self.envelope = build_up * np.exp(-2 * decay) * (1 - decay**4)

        # Sums held at zero. The first two are the final velocity and displacement; the rest are slow drift.
        longest_cycles = int(self.time[-1] / periods[-1])
        degree = min(max(longest_cycles, 1), 8)
        self.ends = np.polynomial.legendre.legvander(2 * x - 1, degree).T

        omega = 2 * np.pi / periods
        self.gain = omega**2 / target
        pole = poles(periods, damping)[:, None]
        free_vibration = -np.exp(pole * self.time).imag / pole.imag
        per_sample = dt * self.gain * np.sinc(dt / periods) ** 2
        impulse = free_vibration * per_sample[:, None]
        # Row k of window m: what each sample adds to oscillator k's ratio at sample size - 1 - m.
        padded = np.hstack([impulse[:, ::-1], np.zeros_like(impulse)])
        self.windows = np.lib.stride_tricks.sliding_window_view(padded, size, axis=1)

    def match(self, random: np.random.Generator) -> Floats:
        a = best = self._noise(random)
        least = np.inf
        for _ in range(_PEAK_PASSES):
            ratios, times = self._ratios(a)
            error = np.abs(np.abs(ratios) - 1).max() + 2 * max(0, 1 - np.abs(a).max() / self.pga)
            if error < least:
                best, least = a, error
            a = self._at_rest(a + self._correction(a, ratios, times))
        return best

    def _ratios(self, a: Floats) -> tuple[Floats, Floats]:
        found = peaks(a, self.dt, self.periods, self.damping)
        return found.displacement * self.gain, found.time

    def _at_rest(self, a: Floats) -> Floats:
        shapes = self.ends * self.envelope
        return a - np.linalg.solve(self.ends @ shapes.T, self.ends @ a) @ shapes

    def _noise(self, random: np.random.Generator) -> Floats:
        size = len(self.time)
        length = 1 << (2 * size).bit_length()
        frequency = np.fft.rfftfreq(length, self.dt)
        period = 1 / np.maximum(frequency, 1e-9)
        # Outside the matched range there is nothing to control the content, so it fades out.
        too_long = period / (1.3 * self.periods[-1])
        too_short = 0.7 * self.periods[0] / period
        band = 1 / (1 + too_long**6) / (1 + too_short**6)
        amplitudes = self.target * np.sqrt(self.periods)
        fourier = band * np.interp(period, self.periods, amplitudes)
        phases = np.exp(2j * np.pi * random.random(len(period)))
        fourier = fourier * phases
        for _ in range(_FOURIER_PASSES):
            a = self._at_rest(self.envelope * np.fft.irfft(fourier)[:size])
            to_target = np.abs(self._ratios(a)[0])
            fourier /= np.interp(period, self.periods, to_target)
        return self._at_rest(self.envelope * np.fft.irfft(fourier)[:size])

    def _correction(self, a: Floats, ratios: Floats, times: Floats) -> Floats:
        size = len(a)
        oscillators = np.arange(len(times))
        peak_samples = np.rint(times / self.dt).astype(int)
        rows = self.windows[oscillators, size - 1 - peak_samples]
        misses = np.sign(ratios) - ratios
        top = np.abs(a).argmax()
        if abs(a[top]) < 1.02 * self.pga:
            # Raise the ground's own peak with a pulse as short as the shortest period matched.
            from_peak = self.time - self.time[top]
            pulse_width = self.periods[0] / 4
            pulse = np.exp(-((from_peak / pulse_width) ** 2))
            rows = np.vstack([rows, pulse / pulse.sum()])
            wanted_peak = np.sign(a[top]) * 1.03 * self.pga
            misses = np.r_[misses, wanted_peak - a[top]]
        rows = np.vstack([rows, self.ends])
        misses = np.r_[misses, np.zeros(len(self.ends))]
        shapes = rows * self.envelope**2
        coupling = rows @ shapes.T
        # Neighbouring oscillators ask for nearly the same change; damping the solve stops them from fighting.
        coupling[np.diag_indices_from(coupling)] *= 1.03
        return np.linalg.solve(coupling, misses) @ shapes
