"""The number, length and cage of the piles under a cap, and the cap's bars."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import product, starmap
from math import ceil, pi, prod
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992.beams import stirrup_spacing
from ....codes.en1992.cover import clear_gap
from ....codes.en1992.footings import FEWEST_PILE_BARS, LEAST_BAR, LEAST_PILE_BAR
from ....fem.anatomy.feet import Foot
from ...basis.settings import bar_area
from ...concrete.plates import Bars, layers, lightest, on_sale, rounded_up
from ..check import caps as check
from ..check.inequality import Inequality, failing
from ..demands.caps import FLATTEST_STRUT, LEVER_ARM, CapForces, PileForces, pile_forces_of, steel_between_bands, struts
from ..demands.resultants import Loaded
from ..ground import Piling
from ..loads import MOMENTS, Load, N
from ..site import Site
from ..solids import BOTTOM, CAP_TO_BARS, PILE_TO_BARS, TOP, Cap, Group, Mesh, PileCage
from .drafts import Draft
from .straps import Room, Strap, pushed_inside

MOST_IN_LINE = 10
_EDGE = 0.25  # m, from a pile to the side of its cap
_SPACING, _WIDEST, _SHORTEST = 3.0, 4.0, 6.0  # diameters: between piles, and of their length
_THINNEST, _SLENDEREST = 0.6, 8  # m; and length over depth, of a cap that is taken as rigid
_PITCH = 0.15  # m, between the bars of a pile
_MOST_PILE_STEEL = 0.04
_LEAST_IN_A_FACE = 0.0009  # of the section, against shrinkage
_Choice = TypeVar("_Choice")


class _Option(NamedTuple):
    cap: Cap
    straps: list[Strap]
    fits: bool
    offset: float  # from the centre of its load


def _first(choices: Sequence[_Choice], checks: Callable[[_Choice], Iterable[Inequality]]) -> _Choice:
    return next((choice for choice in choices if not failing(checks(choice))), choices[-1])


def size_cap(
    site: Site, draft: Draft, piling: Piling, obstacles: shapely.Geometry, others: Sequence[Foot]
) -> tuple[Cap, list[Strap]]:
    """The fewest piles that hold, and of those the smallest cap. Straps may run to any of the ``others``."""
    room = Room(site, draft, obstacles)
    possible = list(room.straps(others))
    holding: list[_Option] = []
    for grid in _grids(room, piling):
        if holding and prod(grid) > holding[0].cap.count:
            break
        option = _placed(site, draft, piling, room, np.array(grid), possible)
        forces = _trial_forces(site, option, piling, draft.margin)
        cap = replace(option.cap, length=_length(site, piling, forces))
        is_last = prod(grid) == MOST_IN_LINE**2
        if is_last or not failing(check.piles_in_soil(site, piling, cap.length, forces)):
            cap = with_piles(site, cap, piling, forces)
            if is_last or not failing(check.check_piles(site, cap, piling, forces)):
                holding.append(option._replace(cap=cap))

    best = min(holding, key=_rank)
    return best.cap, best.straps


def _rank(option: _Option) -> tuple[float, ...]:
    cap = option.cap
    return not option.fits, round(cap.volume, 6), option.offset, cap.length, cap.cage.head.area


def _extent(room: Room) -> Floats:
    """Of the members, made symmetric about the centre of their load."""
    return 2 * np.abs(room.members).max(axis=0)


def _grids(room: Room, piling: Piling) -> list[tuple[int, ...]]:
    """From the fewest piles. At their widest spacing, they must reach to within a diameter of the members' edges."""
    between_outer_piles = _extent(room) / piling.diameter - 2
    gaps = np.ceil((between_outer_piles / _WIDEST).round(6))
    fewest = np.clip(gaps + 1, 1, MOST_IN_LINE).astype(int)
    counts = [range(least, MOST_IN_LINE + 1) for least in fewest]
    return sorted(product(*counts), key=prod)


def _trial_forces(site: Site, option: _Option, piling: Piling, margin: float) -> PileForces:
    """Each strap is taken by itself, and the check then solves them all together."""
    cap = option.cap
    moments = cap.axes.T @ Loaded(site, cap).rows[MOMENTS]
    centre = np.append(cap.centre, cap.level)
    loads = []
    for strap in option.straps:
        moment = strap.direction @ moments
        span = strap.span - float((cap.centre - strap.start) @ strap.direction)
        rows = np.zeros((6, site.loads.size))
        rows[N] = -moment / max(span, 0.1)
        rows[MOMENTS] = -np.outer(strap.direction, moment)
        loads.append(Load(name="", point=centre, footprint=cap.shape, rows=rows))
    forces = pile_forces_of(Loaded(site, cap, loads), cap, piling)
    return PileForces(*(margin * each for each in forces))


def with_piles(site: Site, cap: Cap, piling: Piling, forces: PileForces) -> Cap:
    return replace(cap, length=_length(site, piling, forces), cage=_cage(site, cap, forces))


def _placed(site: Site, draft: Draft, piling: Piling, room: Room, grid: Floats, possible: list[Strap]) -> _Option:
    """Under the centre of its load or, where there is no room for that, pushed aside and strapped."""
    diameter, gaps, extent = piling.diameter, grid - 1, _extent(room)
    for_members = (extent - 2 * diameter) / np.maximum(gaps, 1)
    spacings = rounded_up(np.maximum(_SPACING * diameter, for_members))
    for_piles = gaps * spacings + diameter + 2 * _EDGE
    sizes = rounded_up(np.maximum(for_piles, extent + 0.2))
    low = pushed_inside(sizes, room.limits)
    fits = bool(room.is_clear(low, low + sizes))
    if not fits:
        low = -sizes / 2
    offsets = np.abs(low + sizes / 2).round(3)
    straps = [strap for strap in possible if offsets[strap.along(room.axes)[0]]]

    fields = draft.fields(site)
    thinnest = Bars(min(fields["grade"].hoops), 0.25)
    bars = Group(FEWEST_PILE_BARS, LEAST_PILE_BAR)
    places = np.moveaxis(np.indices(tuple(grid)), 0, -1)
    cap = Cap(
        shape=room.in_plan(low, low + sizes),
        piles=spacings * (places - gaps / 2),
        diameter=diameter,
        length=piling.longest,
        cage=PileCage(head=bars, lower=bars, spiral=thinnest, lower_spiral=thinnest),
        links=thinnest,
        **fields,
    )
    depth = _depth(cap, straps)
    return _Option(cap=replace(cap, depth=depth, bend=depth / 2), straps=straps, fits=fits, offset=offsets.sum())


def _depth(cap: Cap, straps: list[Strap]) -> float:
    _, longest_strut = struts(cap)
    for_struts = FLATTEST_STRUT * longest_strut / LEVER_ARM + CAP_TO_BARS
    to_be_rigid = cap.sizes.max() / _SLENDEREST
    for_straps = [strap.least_depth for strap in straps]
    return float(rounded_up(max(cap.depth, cap.diameter, _THINNEST, for_struts, to_be_rigid, *for_straps)))


def _length(site: Site, piling: Piling, forces: PileForces) -> float:
    needed = piling.length_for(forces.most.max(axis=0), -forces.least.min(axis=0), site.situations.seismic)
    length = max(needed[site.situations.unfactored].max(), _SHORTEST * piling.diameter)
    return min(float(rounded_up(length, 0.5)), piling.longest)


def _cage(site: Site, cap: Cap, forces: PileForces) -> PileCage:
    count = max(round(pi * (cap.diameter - 2 * PILE_TO_BARS) / _PITCH), FEWEST_PILE_BARS)
    groups = [Group(count, size) for size in on_sale(cap.grade, LEAST_PILE_BAR)]
    groups = [bars for bars in groups if bars.area <= _MOST_PILE_STEEL * pi * cap.diameter**2 / 4] or groups[:1]
    lower = _first(groups, lambda bars: check.lower_bars(site, cap, bars, forces))
    head = _first(groups[groups.index(lower) :], lambda bars: check.pile_bars(site, cap, bars, forces))
    spirals = layers(on_sale(cap.grade, min(cap.grade.hoops), 0.020), (0.20, 0.15, 0.125, 0.10, 0.075))
    cages = [cap.cage._replace(head=head, lower=lower, spiral=spiral) for spiral in spirals]
    return _first(cages, lambda cage: check.pile_spiral(site, cap, cage, forces))


def with_cap_bars(site: Site, cap: Cap, forces: CapForces) -> Cap:
    fyd = cap.grade.fyd(site.situations.seismic)
    ultimate = site.situations.ultimate
    for_ties = np.max(forces.ties / fyd, axis=-1, where=ultimate, initial=0)
    bands = {layer: _band(cap, for_ties[layer]) for layer in np.ndindex(2, 2)}

    def mesh(face: int) -> Mesh:
        return _between_bands(cap, bands[face, 0], 0), _between_bands(cap, bands[face, 1], 1)

    upright = check.upright_force(site, cap, forces)
    links = _links(cap, np.max(upright / fyd, where=ultimate, initial=0))
    return replace(cap, bands=bands, bottom=mesh(BOTTOM), top=mesh(TOP), links=links)


def _between_bands(cap: Cap, band: Group, axis: int) -> Bars:
    lines = cap.piles.shape[1 - axis]
    free = check.free_width(cap, axis)
    section = cap.depth * cap.sizes[1 - axis]
    for_shrinkage = (_LEAST_IN_A_FACE * section - lines * band.area) / free
    needed = max(steel_between_bands(band.area, lines, free), for_shrinkage)
    choices = layers(on_sale(cap.grade, LEAST_BAR), (0.25, 0.20, 0.15, 0.10))
    return lightest(needed, choices)


def _links(cap: Cap, needed: float) -> Bars:
    """``needed`` is the steel for each m² of plan."""

    def with_placing(bars: Bars) -> float:
        return bars.area / bars.spacing + 2e-5 / bars.spacing**2

    spacings = [spacing for spacing in (0.6, 0.5, 0.4, 0.3, 0.2) if spacing <= stirrup_spacing(cap.d)]
    sizes = on_sale(cap.grade, 0.010, 0.025)
    grids = sorted(starmap(Bars, product(sizes, spacings)), key=with_placing)
    enough = (bars for bars in grids if bars.area / bars.spacing >= needed)
    return next(enough, grids[-1])


def _band(cap: Cap, needed: float) -> Group:
    """In one layer, or else in two."""
    for size in on_sale(cap.grade, LEAST_BAR):
        number = max(ceil(needed / bar_area(size)), ceil(cap.band_width / 0.25))
        in_a_layer = int(cap.band_width / (size + 2.5 * clear_gap(size)))
        if number <= in_a_layer:
            return Group(number, size)
    return Group(min(number, 2 * in_a_layer), size)
