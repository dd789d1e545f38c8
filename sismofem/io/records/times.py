"""From the times in a file to a constant step."""

from collections.abc import Callable
from math import floor, log10

import numpy as np

from ..._types import Floats
from ...errors import FileError, Note
from .channel import Channel

MOST_SAMPLES = 25_000_000


def mostly_rising(times: Floats) -> bool:
    """Whether these can be times, allowing for a damaged row and for too few decimals."""
    steps = np.diff(times)
    return bool(times.max() > times[0] and (steps < 0).sum() <= max(0.02 * len(steps), len(steps) > 4))


def even_step(times: Floats) -> float | None:
    dt = (times[-1] - times[0]) / (len(times) - 1)
    drift = np.abs(times - np.linspace(times[0], times[-1], len(times))).max()
    if not dt > 0:
        return None
    # Printed times are rounded to their last decimal; a missing row puts some half a step out or more.
    some = times[:: len(times) // 5000 * 2 + 1]
    last = next((10.0**-k for k in range(10) if np.allclose(some, some.round(k), rtol=0, atol=1e-12)), 0)
    return float(f"{dt:.12g}") if drift <= max(0.01 * dt, min(last, 0.3 * dt) if last < dt / 2 else 0) else None


def timed(channel: Channel, times: Floats, line: Callable[[int], int]) -> Channel:
    """The channel with its step, or with its times if they are uneven. ``line`` gives the line of a sample, from 1."""
    if len(times) < 2:
        raise FileError(f"it has one sample, on line {line(0)}. Give a whole record.")
    notes, dt = list(channel.notes), even_step(times)
    steps = np.diff(times)
    usual = dt or float(np.median(steps))
    if dt is None:
        # A digitised trace repeats a time now and then, but many repeats mean that decimals were lost.
        if steps.min() < 0 or (steps == 0).mean() > 0.1:
            k = int(np.argmax(steps < 0 if steps.min() < 0 else steps == 0))
            raise FileError(
                f"the times do not rise: line {line(k + 1)} goes from {times[k]:g} to {times[k + 1]:g}. "
                "Restore that row, or export the times with more decimals."
            )
        k = int(np.abs(steps - usual).argmax())
        template = (
            "The record's times are uneven: line {line} comes after a step of {step:.4g} s, where the usual one is "
            "{usual:.4g} s. If rows are missing there, so is their motion."
        )
        notes.append(Note(template, line=line(k + 1), step=float(steps[k]), usual=usual))
    if abs(times[0]) > 1.5 * usual:
        template = "The record's times start at {start:g} s; its first sample is now at t = 0."
        notes.append(Note(template, start=float(times[0])))
    return channel._replace(dt=dt, times=None if dt else times - times[0], notes=tuple(notes))


def resampled(times: Floats, values: Floats, dt: float | None) -> tuple[Floats, float, Note]:
    """Straight lines between the samples, read at ``dt``, or else at a step fine enough to keep the peaks."""
    dt = dt or _fine_step(times)
    duration = times[-1]
    if not dt <= duration <= MOST_SAMPLES * dt:
        raise FileError(
            f"its uneven times span {duration:g} s, which does not make from 2 to {MOST_SAMPLES:,} samples "
            f"{dt:g} s apart. Check the time on its last line."
        )
    steps = floor(duration / dt + 1e-6)
    even_times = np.arange(steps + 1) * dt
    even = np.interp(even_times, times, values)
    lost = 1 - np.abs(even).max() / np.abs(values).max() if values.any() else 0
    template = "The record was resampled linearly every {dt:g} s, which lowers its peak by {percent:.1f} %."
    percent_lost = 100 * max(0.0, float(lost))
    return even, dt, Note(template, dt=dt, percent=percent_lost)


def _fine_step(times: Floats) -> float:
    steps = np.diff(times)
    shortest = float(f"{max(steps[steps > 0].min(), np.median(steps) / 10):.6g}")
    if np.abs(times / shortest - np.round(times / shortest)).max() < 0.01:
        return shortest  # Every sample is kept.
    bound = min(shortest, float(np.median(steps)) / 2)
    decade = 10.0 ** floor(log10(bound))
    return float(f"{decade * next((k for k in (5, 2) if k * decade <= bound), 1):.3g}")
