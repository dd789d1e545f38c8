"""Heavier bars, and links, in the parts of a wall that its meshes do not serve."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from math import ceil

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992 import beams
from .....codes.en1992.slabs import THINNEST_WITH_LINKS
from .....fem.anatomy.labels import components
from ....basis.job import Job
from ...plates import Bars, layers, lightest
from ..bars import HORIZONTAL, LINKS, VERTICAL, Cage, Zone
from ..check.detailing import does_span
from ..check.patches import Plate
from ..check.spans import tie_steel
from ..demands.envelopes import Demands
from ..demands.legs import Leg
from ..demands.patches import LEVEL, UPRIGHT
from ..demands.seats import Splitting
from ..demands.spans import Tie
from .meshes import CLOSE_SPACINGS, mesh_ladder

# The share of the patches that a mesh serves, under loads and in an earthquake. The rest get zones.
_SERVED_UNDER_LOADS, _SERVED_IN_EARTHQUAKE = 2 / 3, 1 / 3
_RAISE, _MOST_RAISES = 1.1, 8  # of what is asked of a zone that leaves its patch short


def needed_in_patches(plate: Plate, cage: Cage) -> Floats:
    """(combinations, patches, 2): of one face, a metre."""
    pull, _ = plate.pull(plate.depths(cage))
    return pull / plate.fyd


def _by_column(plate: Plate, needs: Floats) -> Floats:
    """Vertical bars run the whole storey, so the worst patch of each column counts for them."""
    column = plate.patches.cells[: len(needs), LEVEL]
    worst = np.zeros(column.max() + 1)
    np.maximum.at(worst, column, needs)
    return worst


def meshes_for_patches(plate: Plate, needed: Floats) -> tuple[float, float]:
    """The horizontal and the vertical mesh, from ``needed_in_patches``. Seats are left to zones."""
    if not plate.patches.covering:
        return 0.0, 0.0
    needed = needed[:, : plate.patches.covering]
    under_loads, in_all = needed[~plate.seismic.ravel()].max(axis=0), needed.max(axis=0)
    horizontal = vertical = 0.0
    for needs, share in ((under_loads, _SERVED_UNDER_LOADS), (in_all, _SERVED_IN_EARTHQUAKE)):
        horizontal = max(horizontal, _serving(needs[:, LEVEL], share))
        vertical = max(vertical, _serving(_by_column(plate, needs[:, UPRIGHT]), share))
    return horizontal, vertical


def _serving(needs: Floats, share: float) -> float:
    return sorted(needs.tolist())[ceil(share * len(needs) - 1e-9) - 1]


def ends_for_patches(plate: Plate, needed: Floats, cage: Cage) -> float:
    """What the bars of the boundary elements must be, where a patch that overlaps one is short of bars."""
    is_short = needed[:, UPRIGHT] > plate.provided(cage)[:, UPRIGHT]
    return float(needed[_overlaps_ends(plate, cage) & is_short, UPRIGHT].max(initial=0))


def _overlaps_ends(plate: Plate, cage: Cage) -> Bools:
    first, last = _between_ends(cage)
    return (plate.low[:, LEVEL] < first - 1e-6) | (plate.high[:, LEVEL] > last + 1e-6)


def _between_ends(cage: Cage) -> tuple[float, float]:
    """The stretch of the web's own bars; without limit where there is no boundary element."""
    start, end = cage.boundary_at(0), cage.boundary_at(1)
    first = -np.inf if start is None else cage.bars[:, 1].min() + start.length
    last = np.inf if end is None else cage.bars[:, 1].max() - end.length
    return first, last


def with_ties(job: Job, leg: Leg, demands: Demands, cage: Cage) -> Cage:
    """Those of a wall that spans, and those against splitting, run its whole length."""
    web = leg.webs[0]
    ties: list[Tie | Splitting] = [*demands.ties, *demands.seats.splittings]
    needs = [float((tie.pull / leg.grade.fyd(job.forces.seismic)).max()) for tie in ties]
    for need, tie in sorted(zip(needs, ties, strict=True), key=lambda pair: -pair[0]):
        if need > tie_steel(tie, leg, cage):
            on_each_face = need / 2 / (tie.top - tie.bottom)
            bars = lightest(on_each_face, mesh_ladder(leg, web))
            zone = Zone(HORIZONTAL, bars, -web.length / 2, web.length / 2, tie.bottom, tie.top)
            cage = replace(cage, zones=(*cage.zones, zone))
    return cage


def with_patch_zones(plate: Plate, cage: Cage, needed: Floats) -> Cage:
    """The last bar of a web stays as it is, so a patch there may need a heavier zone than its own need says."""
    asked = needed.copy()
    for _ in range(_MOST_RAISES):
        zoned = _zoned(plate, cage, asked)
        with_zones = needed
        if zoned.zones_of(VERTICAL):
            with_zones = np.maximum(needed, needed_in_patches(plate, zoned).max(axis=0))
        is_short = (with_zones > plate.provided(zoned))[:, UPRIGHT] & ~_overlaps_ends(plate, cage)
        if not is_short.any():
            break
        asked[is_short, UPRIGHT] *= _RAISE
    links = tuple(_links(plate, zoned))
    return replace(zoned, zones=zoned.zones + links) if links else zoned


def _zoned(plate: Plate, cage: Cage, needed: Floats) -> Cage:
    """Thicker bars lie deeper in the wall, so the needs are found again with them in place."""
    zoned = cage
    if (needed > (cage.horizontal.area, cage.web.area)).any():
        is_short = needed > plate.provided(cage)
        while is_short.any():
            zones = (*_horizontal(plate, cage, needed, is_short), *_vertical(plate, cage, needed, is_short))
            before, zoned = zoned, _placed(cage, zones)
            if (plate.depths(zoned) >= plate.depths(before)).all():
                break
            needed = np.maximum(needed, needed_in_patches(plate, zoned).max(axis=0))
            is_short = needed > plate.provided(cage)
    return zoned


def _horizontal(plate: Plate, cage: Cage, needed: Floats, is_short: Bools) -> Iterator[Zone]:
    """Row by row. In a wall that spans they run on to its supports."""
    choices = mesh_ladder(plate.leg, plate.web)
    row = plate.patches.cells[:, UPRIGHT]
    lacks_bars = is_short[:, LEVEL]
    gets_zone = lacks_bars | does_span(plate.leg)
    for number in np.unique(row[lacks_bars]):
        in_row = np.flatnonzero(row == number).tolist()
        for is_zoned, run in groupby(in_row, key=gets_zone.__getitem__):
            if is_zoned:
                patches = list(run)
                bars = lightest(needed[patches, LEVEL].max(), choices)
                yield _over(plate, patches, HORIZONTAL, bars)


def _vertical(plate: Plate, cage: Cage, needed: Floats, is_short: Bools) -> Iterator[Zone]:
    """Neighbouring columns of patches that need the same bars are one zone."""
    choices = mesh_ladder(plate.leg, plate.web)
    column = plate.patches.cells[:, LEVEL]
    needs = _by_column(plate, needed[:, UPRIGHT] * is_short[:, UPRIGHT])
    by_column = [lightest(need, choices) if need > cage.web.area else None for need in needs]
    for bars, run in groupby(range(len(needs)), key=by_column.__getitem__):
        if bars is not None and not cage.is_held_throughout:
            yield _over(plate, np.flatnonzero(np.isin(column, list(run))), VERTICAL, bars)


def _placed(cage: Cage, zones: tuple[Zone, ...]) -> Cage:
    """With the bars of the vertical zones in place of the web's."""
    vertical = [zone for zone in zones if zone.kind == VERTICAL]
    if not vertical:
        return replace(cage, zones=cage.zones + zones)
    along = cage.bars[:, 1]
    first, last = _between_ends(cage)
    first = max(first, along.min())
    last = min(last, along.max())
    is_in_an_end = (along < first + 1e-6) | (along > last - 1e-6)

    in_web = []
    for start, end, bars in _stretches(cage.web, vertical, first, last):
        across = cage.reach - bars.diameter / 2
        gaps = max(ceil((end - start) / bars.spacing - 1e-6), 1)
        for at in np.linspace(start, end, gaps + 1)[1:]:
            if at < last - 1e-6:
                in_web += [(-across, at, bars.diameter), (across, at, bars.diameter)]
    every_bar = np.vstack([cage.bars[is_in_an_end], np.reshape(in_web, (-1, 3))])
    return replace(cage, bars=every_bar, zones=cage.zones + zones)


def _stretches(web: Bars, zones: list[Zone], first: float, last: float) -> Iterator[tuple[float, float, Bars]]:
    """Of the web, each with its bars. Lighter bars stop a spacing short of a zone, which so has its own all over."""
    starts = [zone.start - zone.bars.spacing for zone in zones]
    ends = [zone.end + zone.bars.spacing for zone in zones]
    edges = np.sort(np.clip(starts + ends, first, last))
    closest = min(zone.bars.spacing for zone in zones)
    for start, end in pairwise(_spread_marks(edges, first, last, closest)):
        middle = (start + end) / 2
        covering = [zone.bars for zone, low, high in zip(zones, starts, ends, strict=True) if low < middle < high]
        yield start, end, max([web, *covering], key=lambda bars: bars.area)


def _spread_marks(edges: Floats, first: float, last: float, least: float) -> list[float]:
    """Without any stretch that is too short for a bar."""
    marks = [first]
    for edge in edges.tolist():
        if edge - marks[-1] > least - 1e-6 and last - edge > least - 1e-6:
            marks.append(edge)
    return [*marks, last]


def _links(plate: Plate, cage: Cage) -> Iterator[Zone]:
    if plate.web.thickness < THINNEST_WITH_LINKS:
        return
    d = plate.depths(cage)
    demand, capacity, terms = plate.without_links(d, plate.provided(cage))
    shear = terms["VEd"]
    is_short = (demand > capacity) & (shear > 0)
    if not is_short.any():
        return
    by_unit_links = beams.lever_arm(d) * plate.fyd
    needed = (shear * is_short / by_unit_links).max(axis=(0, 2))  # a m²

    widest = beams.stirrup_spacing(d.min())
    spacings = tuple(each for each in CLOSE_SPACINGS if each <= widest) or CLOSE_SPACINGS[-1:]
    choices = sorted(layers(plate.leg.grade.hoops, spacings), key=_as_links)
    for patches in _touching(plate.patches.cells, np.flatnonzero(needed > 0)):
        need = needed[patches].max()
        enough = (bars for bars in choices if _as_links(bars) >= need)
        yield _over(plate, patches, LINKS, next(enough, choices[-1]))


def _as_links(bars: Bars) -> float:
    """Their area in a m² of wall, on a square grid."""
    return bars.area / bars.spacing


def _touching(cells: Ints, patches: Ints) -> Iterator[Ints]:
    """Some patches, in groups that are joined side to side."""
    own = cells[patches]
    steps_apart = np.abs(own[:, None] - own).sum(axis=2)
    group = components(len(patches), np.argwhere(steps_apart <= 1))
    for number in np.unique(group):
        yield patches[group == number]


def _over(plate: Plate, patches: Ints | list[int], kind: str, bars: Bars) -> Zone:
    start, bottom = plate.low[patches].min(axis=0).tolist()
    end, top = plate.high[patches].max(axis=0).tolist()
    return Zone(kind, bars, start, end, bottom, top)
