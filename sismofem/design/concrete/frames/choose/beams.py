"""All the bars of beams: their cages, and then their cut-offs, anchorages, laps and hangers."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import partial

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.verdict.ledger import Checked, Ledger
from .....materials.detailing import Detailing
from ..bars.figures import Figures
from ..bars.records import BeamBars, Cages, Hangers, Laps
from ..check import beam_fit
from ..check.beam_strength import AT_ENDS
from ..check.beams import check_beams
from ..check.limits import excess
from ..demands.beams import MIDDLE, Beams, rounded_up
from .anchors import choose_anchors
from .beam_bars import bars_by_line, bars_by_search
from .beam_cages import Chooser, choose_cages
from .diagonals import with_diagonals
from .stirrups import with_lap_stirrups

# Bars are sold 12 m long. A line of spans up to the first length needs no lap. A longer one has laps this far apart.
_UNLAPPED, _BETWEEN_LAPS = 11.0, 9.0
_MOST_SEARCHED = 300


def choose_beam_bars(beams: Beams, given: Mapping[int, Detailing], choose: Chooser = bars_by_line) -> BeamBars:
    return _completed(beams, choose_cages(beams, given, choose), given)


def failing_beams(beams: Beams, bars: BeamBars) -> Bools:
    ledger = Ledger([Checked("", "")] * len(beams))
    check_beams(ledger, beams, bars)
    return ledger.failing


def rescued(beams: Beams, bars: BeamBars, rows: Ints, given: Collection[int]) -> BeamBars | None:
    """With other cages for those of ``rows`` that any would mend, or None if there are no such."""
    rows = rows[:_MOST_SEARCHED]
    if not len(rows):
        return None
    alone = beams.take(rows)
    found = choose_beam_bars(alone, {}, bars_by_search)
    mended = np.flatnonzero(~failing_beams(alone, found))
    if not len(mended):
        return None
    cages = list(bars.cages)
    for n in mended.tolist():
        cages[rows[n]] = found.cages[n]
    return _completed(beams, cages, given)


def _completed(beams: Beams, cages: Cages, given: Collection[int]) -> BeamBars:
    caged = with_diagonals(beams, cages, given)
    cage = caged.figures
    needed = beam_fit.cut_off_limit(beams, cage, cut_off=0.0).demand
    return BeamBars(
        cages=cages,
        cut_off=np.minimum(rounded_up(needed + 1e-6), beams.clear[:, None]),
        anchors=choose_anchors(beam_fit.bar_ends(beams, cage.take(AT_ENDS))),
        laps=_laps(beams, cage),
        hangers=_hangers(beams, cage),
        diagonals=caged.diagonals,
    )


def _laps(beams: Beams, cage: Figures) -> Laps:
    """Just outside an end zone, where the moments are low."""
    middle = cage.take(np.s_[:, [MIDDLE]])
    needed = beam_fit.top_bond(beams, middle).lap
    length = rounded_up(needed + 1e-6)
    earliest = beams.hoop_reach[:, None]
    latest = beam_fit.lap_room(beams) - length
    starts = np.hstack([earliest, latest])

    # Of two places that are equally near, the one that costs less takes the lap.
    stirrups_there = middle.leg / middle.spacing
    cost = middle.area * length - 1e-4 * stirrups_there
    has_room = latest >= earliest - 1e-9
    handicap = np.where(has_room, 0.01 * cost, np.inf)

    middles = starts + length / 2
    laps = Laps(start=np.zeros_like(length), length=np.zeros_like(length), spacing=middle.spacing)
    for rows in _lines(beams):
        for row, side in _lapped_spans(beams, rows, middles, handicap):
            laps.start[row] = starts[row, side]
            laps.length[row] = length[row]
    return with_lap_stirrups(laps, partial(beam_fit.beam_lap_limits, beams, cage))


def _lines(beams: Beams) -> list[list[int]]:
    """The rows of each line, in order."""
    following = beams.following.tolist()
    lines: dict[int, list[int]] = defaultdict(list)
    for first in set(range(len(beams))) - set(following):
        row = first
        while row >= 0 and len(lines[first]) < len(beams):
            lines[first].append(row)
            row = following[row]
    return list(lines.values())


def _lapped_spans(beams: Beams, rows: list[int], middles: Floats, handicap: Floats) -> list[tuple[int, int]]:
    """The row, and its nearer end, of the places that divide a line most evenly."""
    lengths = beams.length[rows]
    total = lengths.sum()
    if total <= _UNLAPPED or np.isinf(handicap[rows]).all():
        return []
    places = (lengths.cumsum() - lengths + beams.faces[rows, 0])[:, None] + middles[rows]
    pieces = int(np.ceil(total / _BETWEEN_LAPS - 1e-6))
    found = []
    for target in np.linspace(0, total, pieces + 1)[1:-1]:
        span, side = divmod(int((np.abs(places - target) + handicap[rows]).argmin()), 2)
        found.append((rows[span], side))
    return found


def _hangers(beams: Beams, cage: Figures) -> Hangers:
    """The thinnest that fit."""
    force = beams.carried.force
    diameters = np.array(beams.job.settings.hoops)[:, None, None] + np.zeros(force.shape)
    each = np.maximum(beam_fit.hanger_force(beams, cage, diameters), 1e-3)
    # They come in pairs, for the two sides of the beam that they lift.
    options = Hangers(number=2 * np.ceil(force / each / 2), diameter=diameters)
    misses = excess(beam_fit.hanger_limits(beams, cage, options)) + np.zeros(diameters.shape)
    best = misses.argmin(axis=0)[None]
    return Hangers(*(np.take_along_axis(values, best, axis=0)[0] for values in options))
