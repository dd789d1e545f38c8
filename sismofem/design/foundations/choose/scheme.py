"""The whole foundation: footings or a raft, whichever holds with less concrete, or else piles."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ....codes.verdict.ledger import Ledger
from ....fem.anatomy.feet import Foot
from ....fem.anatomy.labels import components
from ...concrete.plates import rounded_up
from ..check import rules
from ..check.beams import check_beam
from ..check.inequality import Inequality, failing
from ..check.room import STEEPEST_STEP, steps_down
from ..check.scheme import check_scheme, check_solid
from ..demands.caps import cap_forces, pile_forces_of
from ..demands.rafts import raft_forces
from ..demands.scheme import SchemeForces
from ..demands.sections import pad_forces
from ..site import Site, footprint_of
from ..solids import ONE_LEVEL, RIGID_LENGTH, Cap, Pad, Raft, Scheme, Solid, StripFooting
from .beams import strap_beams, with_beam_bars, with_ties
from .caps import size_cap, with_cap_bars, with_piles
from .drafts import OVERHANGS, Draft
from .meshes import with_meshes, with_raft_bars
from .pads import size_pad
from .rafts import plans, raft_drafts, size_raft
from .straps import Strap
from .strips import size_strip, with_strip_bars

_MOST_COVERED = 0.5  # of the plan, past which a raft is designed too
_NEARLY = 0.75  # of the plan: footings that join into so large a slab are cast as a whole raft
_ROUNDS, _MOST_SPARE = 25, 8
_DEEPEST = 4.0  # m
_JOINED = 0.01  # m: solids this near each other become one
_MENDED_BY_DEPTH = {
    *(rules.STEEL, rules.SHEAR, rules.PUNCHING, rules.FACE, rules.ANCHORAGE, rules.STARTERS, rules.OVERHANG),
    *(rules.BAND, rules.STRUT, rules.LINKS, rules.BEAM_BENDING, rules.BEAM_SHEAR, rules.STRIP_TORSION),
}
_MENDED_BY_PILES = {rules.PILE_STRESS, rules.PILE_BEARING, rules.PILE_UPLIFT, rules.PILE_BENDING, rules.PILE_SHEAR}


class Outcome(NamedTuple):
    scheme: Scheme
    ledger: Ledger  # from the checker alone

    @property
    def passed(self) -> bool:
        return not self.ledger.failing.any() and all(finding.reason is None for finding in self.ledger.findings())


def choose_scheme(site: Site, feet: Sequence[Foot]) -> Outcome:
    """A raft is designed where footings fail, or where they would cover over half of the plan."""
    separate = _Layout(site, [Draft((foot,)) for foot in feet])
    rafts = [] if site.ground.piles else raft_drafts(site)
    if all(draft.outline is None for draft in rafts):
        return separate.outcome()

    unreinforced = separate.settle()
    plan_area = sum(outline.area for _, outline in plans(site))
    covered = sum(solid.area for solid in unreinforced.solids) / plan_area
    if covered <= _MOST_COVERED:
        on_footings = separate.outcome()
        if on_footings.passed:
            return on_footings
        on_raft = _Layout(site, rafts).outcome()
        return on_raft if on_raft.passed else on_footings

    on_raft = _Layout(site, rafts).outcome()
    is_nearly_a_raft = any(isinstance(each, Raft) and each.area > _NEARLY * plan_area for each in unreinforced.solids)
    if is_nearly_a_raft or (on_raft.passed and on_raft.scheme.concrete <= unreinforced.concrete):
        return on_raft
    on_footings = separate.outcome()
    is_better = on_footings.passed and (not on_raft.passed or on_footings.scheme.concrete < on_raft.scheme.concrete)
    return on_footings if is_better else on_raft


class _Layout:
    """Drafts are sized, joined where they meet, reinforced and revised, until nothing changes."""

    def __init__(self, site: Site, drafts: list[Draft]) -> None:
        self._site = site
        self._drafts = self._joined(
            drafts, [draft.outline or footprint_of(draft.feet).buffer(0.05) for draft in drafts]
        )
        self._sized: dict[object, tuple[Solid, list[Strap]]] = {}
        self._reinforced: dict[Solid, Solid] = {}
        self._sound: set[Solid] = set()

    def outcome(self) -> Outcome:
        site = self._site
        for _ in range(_ROUNDS):
            scheme = self.settle()
            has_strips = any(isinstance(solid, StripFooting) for solid in scheme.solids)
            scheme = with_ties(site, scheme) if has_strips else scheme  # They prop the strips.
            before = list(self._drafts)
            scheme = self._reinforce(SchemeForces(site, scheme))
            if self._drafts == before:
                break
        scheme = _stepped(scheme if has_strips else with_ties(site, scheme))
        forces = SchemeForces(site, scheme)
        scheme = scheme._replace(beams=[with_beam_bars(site, beam, forces.of_beam(beam)) for beam in scheme.beams])
        return Outcome(scheme, check_scheme(site, scheme))

    def settle(self) -> Scheme:
        """Solids that do not overlap, with their straps, and with no bars yet."""
        while True:
            solids, straps = self._size()
            drafts = self._joined(self._drafts, [solid.shape for solid in solids], solids)
            drafts = self._deep_enough_for(straps) if drafts == self._drafts else drafts
            if drafts == self._drafts:
                return Scheme(solids, strap_beams(self._site, solids, straps))
            self._drafts = drafts

    def _size(self) -> tuple[list[Solid], list[list[Strap]]]:
        """From the lowest up, since an upper one must keep clear of those below it."""
        solids: dict[Draft, Solid] = {}
        straps: dict[Draft, list[Strap]] = {}
        for draft in sorted(self._drafts, key=lambda draft: draft.level):
            obstacles = self._obstacles(draft, solids.values())
            others = () if obstacles.is_empty else self._beside(draft)
            key = (draft, obstacles.wkb, others)
            if key not in self._sized:
                self._sized[key] = _size_one(self._site, draft, obstacles, others)
            solids[draft], straps[draft] = self._sized[key]
        return [solids[draft] for draft in self._drafts], [straps[draft] for draft in self._drafts]

    def _obstacles(self, draft: Draft, placed: Iterable[Solid]) -> shapely.Geometry:
        """Those within its reach: the neighbours' land, lower foundations, and the members of the model."""
        site, level = self._site, draft.level
        shapes = [] if site.neighbours.is_empty else [site.neighbours]
        shapes += [solid.shape for solid in placed if solid.level <= level - ONE_LEVEL]
        shapes += [member.shape for member in site.obstacles(draft.feet, level, level - draft.least_depth)]
        if not shapes:
            return shapely.Polygon()
        own = draft.outline or footprint_of(draft.feet)
        is_near = shapely.dwithin(shapes, own, 2 * OVERHANGS[-1])
        return shapely.union_all(np.array(shapes)[is_near])

    def _beside(self, draft: Draft) -> tuple[Foot, ...]:
        """The feet that its straps may run to: on the other footings or caps, at its level."""
        feet: list[Foot] = []
        for other in self._drafts:
            if other is not draft and other.outline is None and not other.is_strip:
                feet += [foot for foot in other.feet if abs(foot.level - draft.level) < ONE_LEVEL]
        return tuple(feet)

    def _joined(self, drafts: list[Draft], shapes: list[shapely.Geometry], solids: Sequence[Solid] = ()) -> list[Draft]:
        """Rectangles that meet make a rectangle. With a strip or a raft, or if too long, they make a raft."""
        joined = []
        for own in _meeting(drafts, shapes):
            sized = [solids[n] for n in own] if solids else []
            has_raft = any(drafts[n].outline is not None for n in own)
            has_strip = any(isinstance(solid, StripFooting) for solid in sized)
            is_long = any(map(_is_too_long, sized))
            if len(own) == 1 and not is_long:
                joined.append(drafts[own[0]])
                continue
            feet = tuple(foot for n in own for foot in drafts[n].feet)
            outline = None
            if is_long or has_raft or has_strip:
                covered = shapely.union_all([shapes[n] for n in own])
                outline = covered.buffer(_JOINED, join_style="mitre")
            joined.append(Draft(feet, outline))
        return joined

    def _deep_enough_for(self, straps: list[list[Strap]]) -> list[Draft]:
        """A strap is as deep as the shallower of its footings."""
        drafts = []
        for draft in self._drafts:
            depths = [strap.least_depth for own in straps for strap in own if strap.to in draft.feet]
            drafts.append(replace(draft, least_depth=max([draft.least_depth, *depths])))
        return drafts

    def _reinforce(self, forces: SchemeForces) -> Scheme:
        """Any draft that proves too thin or too small is revised."""
        site, solids = self._site, []
        for position, solid in enumerate(forces.scheme.solids):
            if not forces.stands_alone(position):
                solids.append(_with_bars(forces, position))
                continue
            if solid not in self._reinforced:
                self._reinforced[solid] = _with_bars(forces, position)
            solids.append(self._reinforced[solid])

        forces = SchemeForces(site, forces.scheme._replace(solids=solids))
        for position, solid in enumerate(solids):
            if solid not in self._sound:
                self._revise(forces, position)
        for beam in forces.scheme.beams:
            if beam.is_strap:
                own = forces.of_beam(beam)
                failed = failing(check_beam(site, with_beam_bars(site, beam, own), own))
                for end in beam.ends:
                    self._deepen(end, beam.depth, failed)
        return forces.scheme

    def _revise(self, forces: SchemeForces, position: int) -> None:
        draft = self._drafts[position]
        solid, on_soil, in_concrete = check_solid(forces, position)
        on_soil, in_concrete = failing(on_soil), failing(in_concrete)
        if not on_soil and not in_concrete:
            self._sound.add(solid)
            return

        # It was sized for the soil, but without the local pressure under a raft, or the pull of other straps.
        of_piles = {each.rule for each in in_concrete} & _MENDED_BY_PILES
        too_small = {each.rule for each in on_soil} | of_piles
        is_local = too_small == {rules.PEAK_PRESSURE}
        can_grow = is_local or forces.loaded[position].straps
        if too_small and can_grow and draft.spare < _MOST_SPARE:
            spreads = is_local and draft.spare  # A stiffer raft spreads its pressure too.
            least_depth = solid.depth + 0.1 if spreads else draft.least_depth
            self._drafts[position] = replace(draft, spare=draft.spare + 1, least_depth=least_depth)
        if not on_soil or can_grow:
            self._deepen(position, solid.depth, in_concrete)

    def _deepen(self, position: int, depth: float, failed: list[Inequality]) -> None:
        use = max((each.use for each in failed if each.rule in _MENDED_BY_DEPTH), default=0.0)
        if use and depth < _DEEPEST:
            draft, deeper = self._drafts[position], float(rounded_up(depth * min(use, 2.5) ** 0.5 + 0.001))
            self._drafts[position] = replace(draft, least_depth=max(draft.least_depth, min(deeper, _DEEPEST)))


def _meeting(drafts: list[Draft], shapes: list[shapely.Geometry]) -> list[list[int]]:
    """The sets of drafts whose shapes touch at one level."""
    levels = np.array([draft.level for draft in drafts])
    pairs = shapely.STRtree(shapes).query(np.array(shapes), "dwithin", _JOINED).T
    steps = np.ptp(levels[pairs], axis=1)
    labels = components(len(drafts), pairs[steps < ONE_LEVEL])
    return [np.flatnonzero(labels == label).tolist() for label in dict.fromkeys(labels.tolist())]


def _is_too_long(solid: Solid) -> bool:
    return isinstance(solid, Pad) and len(solid.feet) > 1 and solid.sizes.max() > RIGID_LENGTH


def _size_one(
    site: Site, draft: Draft, obstacles: shapely.Geometry, others: Sequence[Foot]
) -> tuple[Solid, list[Strap]]:
    if site.ground.piles:
        return size_cap(site, draft, site.ground.piles, obstacles, others)
    if draft.outline is not None:
        return size_raft(site, draft, obstacles), []
    if draft.is_strip:
        return size_strip(site, draft, obstacles, others)
    return size_pad(site, draft, obstacles, others)


def _with_bars(forces: SchemeForces, position: int) -> Solid:
    site, loaded, solid = forces.site, forces.loaded[position], forces.scheme.solids[position]
    if isinstance(solid, Pad):
        in_pad = pad_forces(loaded)
        return with_meshes(site, solid, in_pad.sagging, in_pad.hogging)
    if isinstance(solid, StripFooting):
        return with_strip_bars(site, solid, *forces.of_strip(position))
    if isinstance(solid, Raft):
        return with_raft_bars(site, solid, raft_forces(site, solid))

    assert isinstance(solid, Cap) and site.ground.piles
    in_piles = pile_forces_of(loaded, solid, site.ground.piles)
    if loaded.straps:
        solid = with_piles(site, solid, site.ground.piles, in_piles)
    return with_cap_bars(site, solid, cap_forces(loaded, solid, in_piles))


def _stepped(scheme: Scheme) -> Scheme:
    """From the lowest up, each stands on as much lean concrete as its lower neighbours ask for."""
    solids = list(scheme.solids)
    for position in np.argsort([solid.level for solid in solids], kind="stable"):
        fills = [step - STEEPEST_STEP * gap for _, step, gap in steps_down(solids[position], solids)]
        if fills:
            solids[position] = replace(solids[position], fill=float(rounded_up(max(fills))))
    return scheme._replace(solids=solids)
