"""The remedies of beams: a larger section, larger columns, or another layout."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np

from ......_types import Bools, Floats, Ints
from ......codes.en1990 import GAMMA_G_UNFAVOURABLE
from ......codes.en1992.footings import CONCRETE_WEIGHT
from ......codes.en1992.member_rules import OF_BEAMS
from ......codes.en1998_1.ductile_beams import BOND, DIRECT_SUPPORTS, ECCENTRICITY, WIDTH
from ......codes.verdict.ledger import Checked, Ledger
from ......errors import Note
from ...check.beams import check_beams
from ...demands.beams import Beams
from ...demands.stations import MY, VZ
from ...members.shapes import Shape
from ..beams import choose_beam_bars
from .trials import HOPELESS, Advice, drawn, failing, first_that_work, stiffened, with_enough_cover

_STEPS = (0, 1), (1, 0), (1, 1), (1, 2), (2, 2), (2, 4), (4, 4), (4, 8), (8, 10), (12, 16)  # of b and h
_COLUMN_STEPS = tuple((step, step) for step in (1, 2, 3, 4, 5, 6, 8, 10, 12, 16))
_OF_COLUMNS = BOND, WIDTH  # the rules that larger columns mend
_OF_LAYOUT = ECCENTRICITY, DIRECT_SUPPORTS, OF_BEAMS.cover
_TOO_SHORT = Note("It is too short to yield at both ends. Close the gap that it spans, widen that, or pin its ends.")


def advise_beams(ledger: Ledger, beams: Beams, given: Collection[int]) -> None:
    if not ledger.failing.any():
        return
    advice = Advice(ledger, given)
    rows = advice.worst_first(but_for=_OF_LAYOUT)
    beams = _with_sound_layout(beams)
    now = np.column_stack([beams.b, beams.h])
    sizes = now.copy()

    is_given = np.isin(rows, list(given))
    if is_given.any():  # Most given cages only need other bars.
        is_given[is_given] = ~_fails_at_size(beams, rows[is_given], now[rows[is_given]])
        rows = rows[~is_given]

    # A section alone is tried first, unless the columns are too small already.
    needs_columns = failing(ledger, only=_OF_COLUMNS)
    alone = rows[~needs_columns[rows]]
    sizes[alone] = first_that_work(alone, now[alone], _STEPS, partial(_fails_at_size, beams))
    with_columns = rows[needs_columns[rows] | np.isnan(sizes[rows, 0])]
    in_any_column = partial(_fails_at_size, _in_unlimited_columns(beams))
    sizes[with_columns] = first_that_work(with_columns, now[with_columns], ((0, 0), *_STEPS), in_any_column)

    for row in rows.tolist():
        if not np.allclose(sizes[row], now[row], atol=1e-3):
            _advise_size(advice, beams, row, sizes[row])
    sizes = np.where(np.isnan(sizes), now, sizes)
    has_columns = np.isfinite(beams.columns.depth.min(axis=1))
    _advise_columns(advice, beams, with_columns[has_columns[with_columns]], sizes)
    _advise_layout(advice)
    advice.enter()


def _advise_size(advice: Advice, beams: Beams, row: int, size: Floats) -> None:
    if np.isfinite(size).all():
        advice.add_size(row, Shape(*size.tolist()))
    elif beams.deep[row, 0] and beams.ductile[row, 0]:
        advice.add(row, _TOO_SHORT)
        return
    else:
        advice.add(row, HOPELESS)
    if beams.twisted[row, 0]:
        advice.add(row, Note("If its torsion is only from compatibility, model it with a lower J."))


def _advise_columns(advice: Advice, beams: Beams, rows: Ints, sizes: Floats) -> None:
    """The side that they need, for the beam's advised size."""

    def fails(some: Ints, sides: Floats) -> Bools:
        trial = _in_columns(_resized(beams, some, sizes[some]), sides[:, :1])
        return failing(_designed(trial), only=_OF_COLUMNS)

    least_side = np.minimum(beams.columns.depth, beams.columns.width).min(axis=1)
    now = np.column_stack([least_side, least_side])[rows]
    sides = first_that_work(rows, now, _COLUMN_STEPS, fails)[:, 0]
    for row, side in zip(rows.tolist(), sides.tolist(), strict=True):
        if np.isfinite(side):
            advice.add(row, Note("Its bars and width need columns of {side:.0f} mm.", side=1e3 * side))


def _advise_layout(advice: Advice) -> None:
    for row, most in advice.largest(ECCENTRICITY, "capacity").items():
        advice.add(row, Note("Bring its axis within {most:.0f} mm of its column's.", most=1e3 * most))
    for row in advice.largest(DIRECT_SUPPORTS, "demand"):
        advice.add(row, Note("Give it a column or a wall at each end."))


def _designed(beams: Beams) -> Ledger:
    ledger = Ledger([Checked("", "")] * len(beams))
    check_beams(ledger, beams, choose_beam_bars(beams, {}))
    return ledger


def _fails_at_size(beams: Beams, rows: Ints, sizes: Floats) -> Bools:
    return _designed(_resized(beams, rows, sizes)).failing


def _with_sound_layout(beams: Beams) -> Beams:
    """As they are once the remedies that need no trial have been followed."""
    centred = beams.columns._replace(eccentricity=np.zeros((len(beams), 2)))
    grades = with_enough_cover(beams.grades)
    return replace(beams, grades=grades, columns=centred, direct_supports=np.full(len(beams), 2))


def _in_unlimited_columns(beams: Beams) -> Beams:
    unlimited = np.full((len(beams), 2), np.inf)
    return replace(beams, columns=beams.columns._replace(depth=unlimited, width=unlimited))


def _resized(beams: Beams, rows: Ints, sizes: Floats) -> Beams:
    """With the forces that they would draw, and their added weight."""
    some = beams.take(rows)
    b, h = sizes.T
    stiffening = b * h**3 / (some.b * some.h**3)
    loading = drawn(some.loading, stiffening)
    added = GAMMA_G_UNFAVOURABLE * CONCRETE_WEIGHT * (b * h - some.b * some.h)
    loading.spread[..., VZ] += (added * some.clear / 2)[:, None]
    loading.spread[..., MY] += (added * some.clear**2 / 10)[:, None]
    return replace(some, job=stiffened(some.job, stiffening), b=b, h=h, loading=loading)


def _in_columns(beams: Beams, side: Floats) -> Beams:
    """``side`` is (n, 1). Larger columns fix a beam better, so it draws more.

    They also clamp its bars less, and other remedies may enlarge them further, so their νd is not counted.
    """
    now = beams.columns
    depth = np.maximum(now.depth, side)
    width = np.maximum(now.width, side)
    growth = np.maximum(side / now.depth, 1) * np.maximum(side / now.width, 1)
    stiffening = growth.max(axis=1)
    return replace(
        beams,
        job=stiffened(beams.job, stiffening),
        columns=now._replace(depth=depth, width=width, nu=np.zeros(depth.shape)),
        support_length=np.where(np.isfinite(depth), depth, beams.support_length),
        loading=drawn(beams.loading, stiffening),
    )
