"""The few types of device that a job can order, in place of a different one for every panel."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._types import Floats, Ints

_LEAST_OF_WANTED = 0.9
_WORTH_A_TYPE = 0.98  # of the total strength without it


class Dampers(NamedTuple):
    """For each brace of each panel, along the brace; zero where the panel has none."""

    stiffness: Floats
    strength: Floats


def of_few_types(wanted: Floats, yield_strokes: Floats, types: int) -> Dampers:
    """A type has the mean strength that its panels want, but leaves none much short, and yields no sooner than any."""
    stiffness, strength = np.zeros((2, len(wanted)))
    levels = rounded_up(wanted, types)
    for level in np.unique(levels[levels > 0]):
        of_type = levels == level
        chosen = max(wanted[of_type].mean(), _LEAST_OF_WANTED * level)
        strength[of_type] = _three_figures(chosen)
        stiffness[of_type] = _three_figures(chosen / yield_strokes[of_type].max())
    return Dampers(stiffness, strength)


def rounded_up(wanted: Floats, types: int) -> Floats:
    """Raise strengths to at most ``types`` values, chosen so that the total is least. Zeros stay."""
    values, counts = np.unique(wanted[wanted > 0], return_counts=True)
    levels = np.append(0.0, values[_best_levels(values, counts, types)])
    return levels[np.searchsorted(levels, wanted)]


def _best_levels(values: Floats, counts: Ints, types: int) -> list[int]:
    """By dynamic programming: ``best[n]`` is the least total, and its levels, that covers the n weakest values."""
    covered = np.append(0, np.cumsum(counts))
    best: list[tuple[float, list[int]]] = [(np.inf, []) for _ in covered]
    best[0] = 0.0, []
    for _ in range(min(types, len(values))):
        with_one_more = best[:1]
        for top, value in enumerate(values):
            up_to_top = covered[top + 1]
            totals = [best[start][0] + value * (up_to_top - covered[start]) for start in range(top + 1)]
            start = int(np.argmin(totals))
            weaker_levels = best[start][1]
            with_one_more.append((totals[start], [*weaker_levels, top]))
        new_total = with_one_more[-1][0]
        old_total = best[-1][0]
        if new_total > _WORTH_A_TYPE * old_total:
            break
        best = with_one_more
    return best[-1][1]


def _three_figures(value: float) -> float:
    return float(f"{value:.3g}")
