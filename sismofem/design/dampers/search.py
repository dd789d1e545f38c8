"""The global search behind ``size_dampers``. Yield drifts and peak drifts are in units of each storey's target.

Peak drifts are a rough function of the yield drifts, with many local optima. A random sample of the whole range
seeds many descents that advance together, so that every call to the kernel is a large batch, and the worse half are
dropped at intervals. A descent fits planes to the drifts across a box as wide as its step, which skips over
roughness finer than that, and moves to the best point of the box by linear programming.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from ..._progress import stage
from ..._types import Floats, Ints

_SAMPLE = 512
# Descents kept, the steps they then take, and the cost of the strength of the best design so far.
_SCHEDULE = ((32, 5, 3), (16, 4, 5), (8, 6, 3), (4, 6, 1))
_LIGHT = 0.005  # strengths below this hardly differ
_EXTRA_ROUNDS, _EXTRA_STEPS, _WORTHWHILE = 8, 6, 0.005
_FIRST_RADIUS, _LAST_RADIUS = 0.15, 0.002  # in the square root of yield drift, which resolves weak dampers finely
_NEGLIGIBLE = 1e-4
_RETRIES, _NEAR = 2, 1.02
# The weakest design lies on the edge of the band; aiming this far inside keeps it there when it is run again.
_MARGIN = 0.001


@dataclass(frozen=True)
class Goal:
    """What a design costs, besides its strength, for each unit of drift outside the band."""

    over: float
    under: float
    excuse_bare: bool = False  # whether a storey without a damper may lie below the band


FILL_BAND = Goal(over=30, under=30)
FILL_BAND_WHERE_DAMPED = Goal(over=100, under=10, excuse_bare=True)
STAY_UNDER_LIMIT = Goal(over=100, under=0)


class Search:
    """Keeps every design it has run in ``designs``, and their peak drifts in ``peaks``."""

    def __init__(self, run: Callable[[Floats], Floats], weights: Floats, tolerance: float, seed: int) -> None:
        self._run = run
        self._weights = weights / weights.sum()
        self._random = np.random.default_rng(seed)
        # A damper that yields beyond the limit stays elastic in any acceptable design, so nothing stronger can help.
        self.low = 1 - tolerance
        self.high = 1 + tolerance
        self._prices = self._weights
        self._margin = min(_MARGIN, tolerance / 10)
        storeys = len(weights)
        self.designs = np.empty((0, storeys))
        self.peaks = np.empty((0, storeys))

        by_storey = self._random.uniform(-0.15, 1, (_SAMPLE, storeys))
        by_design = self._random.uniform(0.1, 1.4, (_SAMPLE, 1))
        roots = by_storey * by_design
        # Good designs tend to be smooth over the height, which independent draws seldom are in a tall building.
        level = self._random.uniform(0, 1, (_SAMPLE // 2, 1))
        roots[::2] = level + 0.3 * (roots[::2] - level)
        roots[:32] = np.linspace(0, 1, 32)[:, None]
        first_designs = self.high * roots.clip(0, 1) ** 2
        self._try(first_designs)

    def best(self, fill_band: bool) -> int:
        """The index of the best design, after as many goals as it takes to meet one."""
        goals = (FILL_BAND, FILL_BAND_WHERE_DAMPED, STAY_UNDER_LIMIT)[0 if fill_band else 2 :]
        for tried, goal in enumerate(goals, 1):
            self._pursue(goal)
            for earlier in goals[:tried]:
                if (found := self.weakest(earlier)) is not None:
                    return found
        # Before saying that it cannot be done, look again if it nearly can.
        for _ in range(_RETRIES):
            if self.peaks.max(axis=1).min() < _NEAR * self.high:
                self._pursue(STAY_UNDER_LIMIT)
            if (found := self.weakest(STAY_UNDER_LIMIT)) is not None:
                return found
        return int(np.lexsort((self.strengths, self.peaks.max(axis=1).round(4)))[0])

    @property
    def strengths(self) -> Floats:
        return self.designs @ self._weights

    def weakest(self, goal: Goal) -> int | None:
        """The weakest design so far that meets a goal, with half the margin if any does."""
        for margin in (self._margin / 2, 0.0):
            met = np.flatnonzero(self._penalty(goal, self.designs, self.peaks, margin) == 0)
            if len(met):
                return int(met[self.strengths[met].argmin()])
        return None

    def _try(self, designs: Floats) -> Ints:
        """Run designs, and return where they are kept."""
        designs = np.where(designs < _NEGLIGIBLE, 0.0, designs)
        self.designs, self.peaks = np.vstack([self.designs, designs]), np.vstack([self.peaks, self._run(designs)])
        stage(f"{len(self.designs):,} designs tried")
        return np.arange(len(self.designs) - len(designs), len(self.designs))

    def _penalty(self, goal: Goal, designs: Floats, peaks: Floats, margin: float) -> Floats:
        over, under = (peaks - self.high + margin).clip(0), (self.low + margin - peaks).clip(0)
        if goal.excuse_bare:
            under = np.minimum(under, designs)
        return goal.over * over.sum(axis=-1) + goal.under * under.sum(axis=-1)

    def _cost(self, goal: Goal, which: Ints) -> Floats:
        designs = self.designs[which]
        return designs @ self._prices + self._penalty(goal, designs, self.peaks[which], self._margin)

    def _distinct(self, goal: Goal, among: Ints, wanted: int, spacing: float) -> list[int]:
        """Positions of the cheapest designs that are not near a cheaper one."""
        roots, cost = np.sqrt(self.designs[among]), self._cost(goal, among)
        chosen: list[int] = []
        while len(chosen) < wanted and np.isfinite(cost).any():
            chosen.append(int(cost.argmin()))
            cost[np.abs(roots - roots[chosen[-1]]).max(axis=1) < spacing] = np.inf
        return chosen

    def _pursue(self, goal: Goal) -> None:
        at: Ints = np.arange(len(self.designs))
        radius, spacing = np.full(len(at), _FIRST_RADIUS), 0.1
        for wanted, steps, price in _SCHEDULE:
            # Once the goal is met, strength must count for more, or the descents stick to the edges of the band.
            met = self.weakest(goal)
            self._prices = self._weights * (1 if met is None else price / max(self.strengths[met], _LIGHT))
            kept = self._distinct(goal, at, wanted, spacing)
            at, radius, spacing = at[kept], radius[kept], 0.02
            for _ in range(steps):
                at, radius = self._step(goal, at, radius)
        # Tall buildings need longer: go on while it pays.
        for _ in range(_EXTRA_ROUNDS):
            before = self._cost(goal, at).min()
            for _ in range(_EXTRA_STEPS):
                at, radius = self._step(goal, at, radius)
            if self._cost(goal, at).min() >= (1 - _WORTHWHILE) * before:
                break

    def _step(self, goal: Goal, at: Ints, radius: Floats) -> tuple[Ints, Floats]:
        here = self.designs[at]
        peaks = self.peaks[at]
        count, storeys = here.shape
        root = np.sqrt(here)
        reach = radius[:, None]
        lower = (root - reach).clip(0) ** 2
        upper = ((root + reach) ** 2).clip(0, self.high)

        draws = self._random.random(here.shape)
        upwards = draws * (upper - lower) < upper - here
        # The smallest move is one that survives the rounding of negligible dampers to none.
        raised = np.maximum(upper, 2 * _NEGLIGIBLE)
        moves = np.where(upwards, raised, lower) - here
        one_storey_moved = here[:, None] + moves[:, None] * np.eye(storeys)
        probes = self._try(one_storey_moved.reshape(-1, storeys))
        probes = probes.reshape(count, storeys)
        drift_changes = self.peaks[probes] - peaks[:, None]
        slopes = (drift_changes / moves[:, :, None]).transpose(0, 2, 1)  # (descents, storey that drifts, storey moved)

        aim = self._aim(goal, here, peaks, slopes, lower, upper)
        part_way = here + 0.4 * (aim - here)
        trials = self._try(np.vstack([aim, part_way])).reshape(2, count)
        options = np.column_stack([at, *trials, probes])
        choice = self._cost(goal, options).argmin(axis=1)
        chosen = options[np.arange(count), choice]

        stayed = choice == 0
        reached_aim = choice == 1
        radius = radius * np.select([stayed, reached_aim], [0.5, 1.2], 0.7)
        # A descent that has settled looks around again.
        has_settled = radius < _LAST_RADIUS
        return chosen, np.where(has_settled, _FIRST_RADIUS / 3, radius)

    def _aim(self, goal: Goal, here: Floats, peaks: Floats, slopes: Floats, lower: Floats, upper: Floats) -> Floats:
        """The cheapest point of each box if the drifts followed their slopes. One linear program holds all boxes."""
        size = here.size
        low = self.low + self._margin
        high = self.high - self._margin
        excused = goal.excuse_bare & (here <= low - peaks)  # nearer to having no damper than to the band

        # The unknowns are the changes of design, the drifts over the band, and the drifts under it.
        change_prices = self._prices + goal.under * excused
        over_prices = np.full(size, goal.over)
        under_prices = goal.under * ~excused
        prices = [change_prices, over_prices, under_prices]
        change = sparse.block_diag([*map(sparse.coo_array, slopes)])
        slack = -sparse.eye_array(size)
        constraints = sparse.block_array([[change, slack, None], [-change, None, slack]])
        room_in_band = np.concatenate([high - peaks, peaks - low], axis=None)
        bounds = np.tile([0, np.inf], (3 * size, 1))
        most_down = (lower - here).ravel()
        most_up = (upper - here).ravel()
        bounds[:size] = np.column_stack([most_down, most_up])
        solved = linprog(np.concatenate(prices, axis=None), constraints, room_in_band, bounds=bounds)
        # Always feasible and bounded; were the solver to stall, the probes alone would move the descent.
        if not solved.success:
            return here
        best_change = solved.x[:size].reshape(here.shape)
        return (here + best_change).clip(lower, upper)
