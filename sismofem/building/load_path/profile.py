"""The loads that reach one support, added up and written as a few trapezoids with the same resultant and moment."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._types import Floats, Ints
from ..grid import NEAR

GAUSS = 0.5 + np.array([-1, 0, 1]) * 0.15**0.5
WEIGHTS = np.array([5, 8, 5]) / 18
_TO_POWERS = np.linalg.inv(np.vander(GAUSS, increasing=True))
_SAME = 1e-4  # of the mean intensity
_PIECES = 4  # that stand for a parabola


class Stretch(NamedTuple):
    """A load between two fractions of a support, per metre in plan.

    Loads here have three parts: the downward force, and that force times its lever arms along X and along Y.
    """

    start: float
    end: float
    first: list[float]
    last: list[float]


Profile = tuple[list[Stretch], dict[float, Floats]]


def profiles(support: Ints, spans: Floats, forces: Floats, segments: Floats) -> Iterator[tuple[int, Profile]]:
    """The ``profile`` of each loaded one of the ``segments``. Most are alike, or have one even load."""
    order = np.argsort(support, kind="stable")
    spans, forces = spans[order], forces[order]
    numbers, starts = np.unique(support[order], return_index=True)
    rows = pairwise([*starts.tolist(), len(order)])
    chords = segments[:, 1] - segments[:, 0]
    lengths = np.hypot(*chords.T).tolist()

    totals = forces / WEIGHTS[:, None]  # as if the load at each Gauss point acted all along
    variation = np.ptp(totals, axis=1).max(axis=1)
    is_even = variation < 1e-12 * np.abs(totals).max(axis=(1, 2))
    rounded = np.hstack([spans, forces.reshape(-1, 9)]).round(11) + 0.0
    known: dict[tuple[float, bytes], Profile] = {}
    for number, (start, end) in zip(numbers.tolist(), rows, strict=True):
        length = lengths[number]
        low, high = sorted(spans[start].tolist())
        loaded = (high - low) * length
        if end == start + 1 and is_even[start] and loaded > NEAR:
            intensity = (totals[start, 1] / loaded).tolist()
            yield number, ([Stretch(low, high, intensity, intensity)], {})
            continue
        key = round(length, 11), rounded[start:end].tobytes()
        if key not in known:
            known[key] = profile(spans[start:end], forces[start:end], length)
        yield number, known[key]


def profile(spans: Floats, forces: Floats, length: float) -> Profile:
    """Add up loads given as ``forces`` (n, 3, 3) at the Gauss points of ``spans`` (n, 2), which may run either way.

    Returns the spread loads, and those at single fractions of the length.
    """
    widths = np.abs(spans[:, 1] - spans[:, 0])
    is_spread = widths * length > NEAR
    single = _at_points(spans[~is_spread], forces[~is_spread])
    if not is_spread.any():
        return [], single
    marks, values = _summed(spans[is_spread], forces[is_spread])
    steps = np.diff(marks)[:, None]
    places = marks[:-1, None] + steps * GAUSS
    parts = values * (steps * WEIGHTS)[..., None]
    tolerance = _SAME * np.abs(parts).sum()

    # Point loads that are too small to matter join the stretch that they lie on.
    small = [at for at, force in single.items() if np.abs(force).max() < tolerance]
    crumbs = {at: single.pop(at) for at in small}
    stretches: list[Stretch] = []
    for first, last in pairwise(_runs(marks, values, tolerance, NEAR / length)):
        start, end = marks[first], marks[last]
        own = [at for at in crumbs if start - NEAR < at < end + NEAR]
        points = np.append(places[first:last], own)
        loads = np.vstack([*parts[first:last], *map(crumbs.pop, own)])
        if np.abs(loads).sum() > 1e-7 * tolerance:
            stretches += _trapezoids(start, end, points, loads / length, tolerance / length)
    return stretches, single | crumbs


def _at_points(spans: Floats, forces: Floats) -> dict[float, Floats]:
    """Loads of no width, added up by their fraction of the length."""
    fractions = spans.mean(axis=1).round(9).tolist()
    totals: dict[float, Floats] = defaultdict(lambda: np.zeros(3))
    for at, force in zip(fractions, forces.sum(axis=1), strict=True):
        totals[at] += force
    return totals


def _powers(x: Floats) -> Floats:
    return x[..., None] ** np.arange(3)


def _summed(spans: Floats, forces: Floats) -> tuple[Floats, Floats]:
    """The marks where any load begins or ends, and the intensity at the Gauss points between each two."""
    marks, widths = np.unique(spans), spans[:, 1] - spans[:, 0]
    polynomials = _TO_POWERS @ (forces / (np.abs(widths)[:, None] * WEIGHTS)[..., None])
    low, high = spans.min(axis=1)[:, None], spans.max(axis=1)[:, None]
    load, step = np.nonzero((low <= marks[:-1]) & (marks[1:] <= high))
    places = marks[step, None] + np.diff(marks)[step, None] * GAUSS
    values = np.zeros((len(marks) - 1, 3, 3))
    np.add.at(values, step, _powers((places - spans[load, :1]) / widths[load, None]) @ polynomials[load])
    return marks, values


def _runs(marks: Floats, values: Floats, tolerance: float, shortest: float) -> list[int]:
    """The marks at which the intensity starts to follow another parabola."""
    steps, breaks, longest = np.diff(marks), [0], 0
    for n in range(1, len(steps)):
        if min(steps[n], steps[longest]) > shortest:
            places = (marks[n] + steps[n] * GAUSS - marks[longest]) / steps[longest]
            if np.abs(_powers(places) @ _TO_POWERS @ values[longest] - values[n]).max() > tolerance:
                breaks.append(n)
                longest = n
        if steps[n] > steps[longest]:
            longest = n
    return [*breaks, len(steps)]


def _trapezoids(start: float, end: float, at: Floats, forces: Floats, tolerance: float) -> Iterator[Stretch]:
    """From the mean, slope and bow of the load: its Legendre series."""
    x = 2 * (at - start) / (end - start) - 1
    mean, slope, bow = np.array([np.ones_like(x), 3 * x, 2.5 * (3 * x**2 - 1)]) @ forces / (end - start)
    pieces = _PIECES if np.abs(bow).max() > tolerance else 1
    for a, b in pairwise(np.linspace(-1, 1, pieces + 1).tolist()):
        first, last = (mean + slope * x + bow * (1.5 * x**2 - 0.5 - (b - a) ** 2 / 4) for x in (a, b))
        low, high = (float(start * (1 - x) + end * (1 + x)) / 2 for x in (a, b))
        yield Stretch(low, high, first.tolist(), last.tolist())
