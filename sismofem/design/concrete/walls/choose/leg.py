"""The bars of one leg. For more strength, bars are added to its boundary elements first, and then to its web."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....._types import Floats
from .....codes.en1998_1 import ductile_columns
from .....codes.en1998_1 import walls as ec8
from ....basis.settings import Settings
from ...plates import Bars, ladder, rounded_up
from ...resistance import Resistances
from ..bars import Cage
from ..check import boundary, detailing, patches
from ..check.bending import Outline, bent
from ..check.boundary import Hinging
from ..check.context import Context
from ..check.shear import steel_through_joint, web_shears
from ..demands.legs import Leg
from ..demands.patches import LEVEL, UPRIGHT
from . import meshes, zones
from .hoops import thickest_wrap, with_hoops
from .layout import is_crowded, laid_out

_END_SPACING = 0.15  # m, within what DCH allows between held bars
_HELD_UNCONFINED = 0.30  # m
_LAST_SPACINGS = (0.15, 0.125)
_EDGE = 2.0  # thicknesses


class Step(NamedTuple):
    ends: Bars
    webs: tuple[Bars, ...]  # by strip


class LegChooser:
    """``given`` has a cage, or None, for each strip. Each choice only ever raises the next one's needs."""

    def __init__(self, context: Context, leg: Leg, given: Sequence[Cage | None]) -> None:
        self.leg = leg
        self.context = context
        self.job = context.job
        self.demands = context.demands[leg]
        self.outline = Outline([leg])
        self.cages: list[Cage] = [cage for cage in given if cage is not None]
        self.is_exhausted = all(given)  # No heavier step is left.

        # By strip.
        strips = leg.strips
        numbers = range(len(strips))
        self._given = list(given)
        self._free = [number for number in numbers if given[number] is None]
        self._are_columns = [leg.acts_as_column(number) for number in numbers]
        # Rounded, so that strips that are alike share their layouts.
        self._sizes = [(round(strip.length, 6), round(strip.thickness, 6)) for strip in strips]
        self._plain: list[Cage] = []  # with only their vertical bars

        # What has been found to be needed so far.
        self._lengths = np.array([(self._first_length(n, 0), self._first_length(n, 1)) for n in numbers])
        self._web_needs = np.array([meshes.least_vertical_mesh(leg, strip, self.demands) for strip in strips])
        self._end_need = 0.0
        self._cover_need = 0.0
        self._wrap = min(leg.grade.hoops)
        self._step = 0
        self._lowest_step = 0

        self._engine: Resistances | None = None
        self._plate = None
        if self.demands.patches is not None:
            self._plate = patches.Plate(self.job, leg, self.demands.patches)
        self.set_shears(np.ones(len(self.job.forces.names)))
        self._foresee_meshes()

    def _foresee_meshes(self) -> None:
        """From the lightest cage, so that the vertical bars seldom have to be chosen twice."""
        leg = self.leg
        webs = tuple(self._web_ladder(number)[0] for number in range(len(leg.strips)))
        cages = self._laid_out(Step(Bars(leg.grade.bars[0], _END_SPACING), webs))
        for_patches = 0.0
        if self._plate is not None:
            needed = zones.needed_in_patches(self._plate, cages[0])
            self._raise_web(0, zones.meshes_for_patches(self._plate, needed)[UPRIGHT])
            for_patches = float(needed[..., LEVEL].max())
        for number, state in enumerate(self._shears):
            need = max(meshes.horizontal_for_shear(state), for_patches)
            self._wrap = max(self._wrap, meshes.horizontal_mesh(leg, number, cages[number], need).diameter)

    def _first_length(self, number: int, side: int) -> float:
        """Of a boundary element. A long, low wall that stays elastic only has its edges closed."""
        leg = self.leg
        if leg.column_at(number, side) is not None:
            return 0.0
        length = boundary.least_length(leg, number, side)
        if not (leg.is_ductile or leg.is_slender or leg.acts_as_column(number)):
            length = min(length, _EDGE * leg.strips[number].thickness)
        return round(length, 6)

    def set_shears(self, overstrength: Floats) -> bool:
        """For this MRd/MEd of its section. True if the vertical bars must then be chosen again."""
        self._shears = web_shears(self.context, self.leg, overstrength, self._engine)
        self._uplift = [meshes.steel_against_uplift(state) for state in self._shears]
        grown = [self._raise_web(n, meshes.vertical_for_shear(state)) for n, state in enumerate(self._shears)]
        has_cages = len(self.cages) == len(self.leg.strips)
        return has_cages and not self.is_exhausted and (any(grown) or not self._has_least_steel(self.cages))

    def _raise_web(self, number: int, need: float) -> bool:
        """True if its present mesh falls short of a need that has grown."""
        has_grown = need > self._web_needs[number] + 1e-12
        self._web_needs[number] = max(self._web_needs[number], need)
        return bool(has_grown and number < len(self.cages) and need > self.cages[number].web.area)

    def strengthen(self) -> None:
        self._lowest_step = self._step + 1

    def choose_vertical(self) -> None:
        if not self._free:
            return
        steps = self._steps()
        last = len(steps) - 1

        def has_least_steel(step: Step) -> bool:
            return self._has_least_steel(self._laid_out(step))

        index = min(self._lowest_step, last)
        if not has_least_steel(steps[index]):
            index = bisect_left(steps, True, index, last, key=has_least_steel)
        # Only the cases that fail take part in a search; then all are tried again.
        while True:
            state = bent(self.job, self.leg, self.demands, self.outline, self._laid_out(steps[index]))
            if index == last or not state.failing.any():
                break
            index = self._first_that_resists(steps, index + 1, np.flatnonzero(state.failing))
        self._step, self._engine, self.is_exhausted = index, state.engine, index == last
        self._plain = self._laid_out(steps[index])
        self.cages = list(self._plain)

    def _first_that_resists(self, steps: list[Step], start: int, cases: np.ndarray) -> int:
        def resists(step: Step) -> bool:
            return not bent(self.job, self.leg, self.demands, self.outline, self._laid_out(step), cases).failing.any()

        return bisect_left(steps, True, start, len(steps) - 1, key=resists)

    def _has_least_steel(self, cages: Sequence[Cage]) -> bool:
        leg = self.leg
        if any(steel_through_joint(leg, cages, n) < needed for n, needed in enumerate(self._uplift)):
            return False
        if leg.is_high:
            least, _ = detailing.least_across_joint(self.job, leg, self.demands)
            if sum(cage.area for cage in cages) < least.max() * leg.area:
                return False
        for number in self._free:
            strip, cage = leg.strips[number], cages[number]
            limits = detailing.least_in_column(leg, strip, self.demands) if leg.acts_as_column(number) else ()
            if any(cage.area < ratio * strip.area for _, ratio in limits):
                return False
        return True

    def _steps(self) -> list[Step]:
        leg = self.leg
        ladders = [self._web_ladder(number) for number in range(len(leg.strips))]
        webs = tuple(own[0] for own in ladders)
        ends = self._end_ladder(webs)
        steps = [Step(bars, webs) for bars in ends]
        for area in sorted({bars.area for own in ladders[: len(leg.webs)] for bars in own}):
            heavier = tuple(own[max(bisect_right(own, area, key=_area) - 1, 0)] for own in ladders)
            if heavier != steps[-1].webs:
                steps.append(Step(ends[-1], heavier))
        return steps

    def _web_ladder(self, number: int) -> list[Bars]:
        """From the lightest mesh that its forces allow."""
        every = meshes.mesh_ladder(self.leg, self.leg.strips[number])
        return [bars for bars in every if bars.area >= self._web_needs[number]] or [every[-1]]

    def _end_ladder(self, webs: tuple[Bars, ...]) -> list[Bars]:
        """From the least that boundary elements need, to the heaviest that fit."""

        def fits(ends: Bars) -> bool:
            return not self._is_crowded(Step(ends, webs))

        def steel(ends: Bars) -> float:
            return sum(cage.area for cage in self._laid_out(Step(ends, webs)))

        sizes = self._end_sizes()
        fitting = list(ladder(sizes, _END_SPACING))
        while len(fitting) > 1 and not fits(fitting[-1]):
            fitting.pop()
        # Thicker bars further apart may still come nearer to the most that is allowed.
        thick = [Bars(size, spacing) for size in sizes[-2:] for spacing in _LAST_SPACINGS]
        heaviest = max([fitting[-1], *filter(fits, thick)], key=steel)
        if heaviest != fitting[-1]:
            fitting.append(heaviest)

        least = self._least_in_ends(webs)
        return [bars for bars in fitting if bars.area >= least] or fitting[-1:]

    def _end_sizes(self) -> tuple[float, ...]:
        leg, grade = self.leg, self.leg.grade
        has_column = leg.is_column or leg.columns
        thinnest = grade.profile.least_column_bar if has_column else 0.0
        sizes = tuple(size for size in grade.bars if size >= thinnest - 1e-9)
        return meshes.lappable(sizes or grade.bars[-1:], grade, round(leg.pier.height, 6))

    def _least_in_ends(self, meshes_of_strips: tuple[Bars, ...]) -> float:
        """Of one face, a metre. They are never lighter than a web."""
        webs = self.leg.webs
        thickness = max(web.thickness for web in webs)
        of_webs = [bars.area for bars in meshes_of_strips[: len(webs)]]
        return max(ec8.LEAST_IN_BOUNDARY * thickness / 2, self._end_need, *of_webs)

    def _is_crowded(self, step: Step) -> bool:
        cages = self._laid_out(step)
        return any(is_crowded(cages[number], *self._sizes[number]) for number in self._free)

    def _laid_out(self, step: Step) -> list[Cage]:
        leg = self.leg
        thickest = max(step.ends.diameter, *(bars.diameter for bars in step.webs))
        cover = max(_cover(leg.grade, thickest, self._wrap), self._cover_need)
        held = ductile_columns.between_held_bars(leg.is_high) if leg.confined_share else _HELD_UNCONFINED
        cages = []
        for number, (given, lengths) in enumerate(zip(self._given, self._lengths.tolist(), strict=True)):
            apart = _END_SPACING if self._are_columns[number] else held
            sizes, web = self._sizes[number], step.webs[number]
            cages.append(given or laid_out(*sizes, tuple(lengths), step.ends, web, cover, self._wrap, apart))
        return cages

    def choose_transverse(self, hinge: Hinging | None) -> bool:
        """Horizontal and inclined bars, zones and hoops. True if the vertical bars must then be chosen again."""
        hinge = hinge if self.leg.confined_share else None
        again = False
        for number in self._free:
            cage = self._with_hoops(number, self._plain[number], hinge)
            again |= hinge is not None and self._lengthen_ends(number, cage, hinge)
            if number < len(self.leg.webs):
                cage, web_is_short = self._with_meshes(number, cage)
                again |= web_is_short
            else:
                cage = replace(cage, horizontal=cage.ends[0].hoops)
            again |= thickest_wrap(cage) > self._wrap + 1e-9
            self._wrap = max(self._wrap, thickest_wrap(cage))
            # Its own hoops may be thinner than the leg's thickest, and then leave its bars less cover.
            self._cover_need = max(self._cover_need, _cover(self.leg.grade, cage.thickest_bar, cage.outermost))
            again |= self._cover_need > cage.cover + 1e-9
            self.cages[number] = cage
        return again

    def _with_hoops(self, number: int, cage: Cage, hinge: Hinging | None) -> Cage:
        leg, ends = self.leg, []
        for end in cage.ends:
            needed, for_shear = None, 0.0
            if hinge is not None:
                needed = max(boundary.need_at(leg, number, side, hinge.squeezes, 0.0).confinement for side in end.sides)
            if leg.acts_as_column(number):
                shear, _ = patches.column_shear(self.job, leg, self.demands)
                z = patches.column_lever_arm(leg, number, cage)
                for_shear = float((shear / (end.legs * z * leg.grade.fyd(self.job.forces.seismic))).max())
            chosen = with_hoops(leg, number, cage, end, needed, for_shear)
            if hinge is not None:
                # Hoops that confine more than was asked make a longer zone strain past spalling.
                provided = float(np.prod(boundary.confinement(chosen, leg.grade)))
                needs = (boundary.need_at(leg, number, side, hinge.squeezes, provided) for side in end.sides)
                if (more := max(need.confinement for need in needs)) > provided:
                    chosen = with_hoops(leg, number, cage, end, more, for_shear)
            ends.append(chosen)
        return replace(cage, ends=tuple(ends))

    def _lengthen_ends(self, number: int, cage: Cage, hinge: Hinging) -> bool:
        is_short = False
        for side in () if cage.is_held_throughout else (0, 1):
            provided = boundary.provided_at(cage, side, self.leg.grade)
            need = boundary.need_at(self.leg, number, side, hinge.squeezes, provided)
            end = cage.boundary_at(side)
            if need.length > (0.0 if end is None else end.length) + 1e-9:
                self._lengths[number, side], is_short = rounded_up(need.length), True
        return is_short

    def _with_meshes(self, number: int, cage: Cage) -> tuple[Cage, bool]:
        """With whether its vertical bars fall short of its patches."""
        leg, state, plate = self.leg, self._shears[number], self._plate
        need = meshes.horizontal_for_shear(state)
        cage = replace(cage, inclined=meshes.inclined_bars(state, cage))
        if plate is None:
            cage = replace(cage, horizontal=meshes.horizontal_mesh(leg, number, cage, need))
            return zones.with_ties(self.job, leg, self.demands, cage), False

        by_combination = zones.needed_in_patches(plate, cage)
        horizontal, vertical = zones.meshes_for_patches(plate, by_combination)
        needed, need = by_combination.max(axis=0), max(need, horizontal)
        is_short = self._raise_web(number, vertical)
        plain = replace(cage, horizontal=meshes.horizontal_mesh(leg, number, cage, need))
        zoned = zones.with_ties(self.job, leg, self.demands, zones.with_patch_zones(plate, plain, needed))
        if zoned.zones:
            needed = zones.needed_in_patches(plate, zoned).max(axis=0)
            zoned = replace(zoned, horizontal=meshes.horizontal_mesh(leg, number, zoned, plain.horizontal.area))
        if (in_ends := zones.ends_for_patches(plate, needed, zoned)) > 0 and not self.is_exhausted:
            self._end_need, is_short = max(in_ends, self._end_need), is_short or in_ends > self._end_need
        return zoned, is_short


@lru_cache(maxsize=256)
def _cover(grade: Settings, bar: float, wrap: float) -> float:
    return float(grade.cover_for(bar, wrap))


def _area(bars: Bars) -> float:
    return bars.area
