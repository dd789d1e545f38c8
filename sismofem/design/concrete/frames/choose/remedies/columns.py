"""The remedies of columns and of joints."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ......_types import Bools, Floats, Ints
from ......codes.en1992.member_rules import OF_COLUMNS
from ......codes.en1998_1 import frame_joints
from ......codes.verdict.ledger import Checked, Ledger
from ......errors import Note
from ...bars.texts import size_text
from ...check.columns import check_columns
from ...check.joints import FrameJoints
from ...check.limits import Recorder
from ...demands.beams import rounded_up
from ...demands.columns import Columns
from ...members.shapes import Shape
from ..columns import choose_column_bars
from .trials import HOPELESS, Advice, drawn, first_that_work, in_one, stiffened, with_enough_cover

_STEPS = tuple((step, step) for step in (1, 2, 3, 4, 6, 8, 12, 16))
_DRAWN = 1.1  # Larger members draw more, so a joint is advised this much more than it lacks.
_MOST_LACKING = 4.0


def advise_columns(ledger: Ledger, columns: Columns, owner: Ints, given: Collection[int]) -> None:
    """``owner`` is the member of each span, and ``given`` has spans."""
    if not ledger.failing.any():
        return
    given_members = owner[list(given)].tolist()
    advice = Advice(ledger, set(given_members))
    members = advice.worst_first(but_for=[OF_COLUMNS.cover])
    columns = replace(columns, grades=with_enough_cover(columns.grades))
    largest = {member: shape for shape, member in sorted(zip(columns.shapes, owner.tolist(), strict=True))}
    now = np.array([(largest[member].b, largest[member].h) for member in range(len(ledger.members))])

    def fails(some: Ints, sizes: Floats) -> Bools:
        return _fail_at_sizes(columns, owner, some, sizes)

    is_given = np.isin(members, given_members)
    if is_given.any():  # Most given cages only need other bars.
        is_given[is_given] = ~fails(members[is_given], now[members[is_given]])
        members = members[~is_given]
    sizes = first_that_work(members, now[members], _STEPS, fails)

    def fails_with_stiffer_beams(some: Ints, sizes: Floats) -> Bools:
        return _fail_at_sizes(columns, owner, some, sizes, beams_keep_up=True)

    needs_beams = np.isnan(sizes[:, 0])
    unmended = members[needs_beams]
    sizes[needs_beams] = first_that_work(unmended, now[unmended], _STEPS, fails_with_stiffer_beams)
    for member, (b, h), with_beams in zip(members.tolist(), sizes.tolist(), needs_beams, strict=True):
        shape = largest[member]._replace(b=b, h=h)
        if np.isnan(b):
            advice.add(member, HOPELESS)
        elif with_beams:
            advice.add(member, _deeper_beams(shape))
        else:
            advice.add_size(member, shape)
    advice.enter()


def _deeper_beams(shape: Shape) -> Note:
    return Note(
        "No size of column works on these beams, because a stiffer one has a longer effective length. "
        "Deepen its beams, and then try {size} mm.",
        size=size_text(shape),
    )


def _fail_at_sizes(columns: Columns, owner: Ints, members: Ints, sizes: Floats, beams_keep_up: bool = False) -> Bools:
    """Each must give its own share of what the beams of its joints ask.

    Beams hold a stiffer column less well, unless they are stiffened as much as it is.
    """
    position = np.full(owner.max() + 1, -1)
    position[members] = np.arange(len(members))
    rows = np.flatnonzero(position[owner] >= 0)
    own = position[owner[rows]]

    b, h = sizes[own].T
    stiffening = _polar_inertia(b, h) / _polar_inertia(columns.b[rows], columns.h[rows])
    loading = drawn(columns.loading.take(rows), stiffening)
    over_beams = 1.0 if beams_keep_up else _inertias(b, h) / _inertias(columns.b[rows], columns.h[rows])
    effective = columns.restraint.take(rows).effective(over_beams)
    job = stiffened(columns.job, stiffening)
    larger = columns.take(rows, job=job, b=b, h=h, loading=loading, effective=effective)
    of_others = larger.hierarchy.needed * (1 - larger.hierarchy.share)

    def joint_sum(strengths: Floats) -> Floats:
        return strengths + of_others

    ledger = Ledger([Checked("", "")] * len(members))
    bars = choose_column_bars(larger, {}, own, joint_sum)
    check_columns(Recorder(ledger, own), larger, bars, joint_sum)
    return ledger.failing


def _inertias(b: Floats, h: Floats) -> Floats:
    """(n, 2): about y and about z."""
    return np.column_stack([b * h**3, h * b**3]) / 12


def _polar_inertia(b: Floats, h: Floats) -> Floats:
    return _inertias(b, h).sum(axis=1)


def advise_joints(ledger: Ledger, joints: FrameJoints, columns: Columns) -> None:
    """The strut grows with the area of the column, and the number of legs with its side.

    The vertical bars that a joint needs grow with that side as fast as the room for them, so they need deeper beams.
    """
    of_strut = _lacking(ledger, frame_joints.JOINT_SHEAR.name)
    of_hoops = _lacking(ledger, frame_joints.JOINT_HOOPS.name)
    of_bars = _lacking(ledger, frame_joints.JOINT_BARS.name)
    growth = np.maximum(np.sqrt(of_strut), of_hoops)
    for joint in np.flatnonzero(ledger.failing).tolist():
        notes = []
        if growth[joint]:
            under = joints.under[joint]
            b, h = 1e3 * rounded_up(growth[joint] * np.array([columns.b[under], columns.h[under]]))
            notes.append(Note("Widen the column to about {b:.0f}×{h:.0f} mm.", b=b, h=h))
        if of_bars[joint] or not notes:
            depth = rounded_up(max(of_bars[joint], _DRAWN) * max(growth[joint], 1) * joints.depth[joint].max())
            notes.append(Note("Deepen its beams to about {depth:.0f} mm.", depth=1e3 * depth))
        ledger.advice[joint] = in_one(notes)


def _lacking(ledger: Ledger, rule: str) -> Floats:
    """By joint: the factor by which a resistance must grow, or zero where it suffices."""
    factors = np.zeros(len(ledger.members))
    for batch in ledger.batches:
        if batch.rule.name == rule:
            np.maximum.at(factors, batch.member, batch.failed * _DRAWN * np.minimum(batch.use, _MOST_LACKING))
    return factors
