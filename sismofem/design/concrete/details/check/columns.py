"""Where one column stands on another, and where its concrete is cast against older concrete."""

from __future__ import annotations

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992 import details
from .....codes.verdict.ledger import Ledger
from .....fem.anatomy.labels import matches
from ...frames.bars.figures import Figures
from ...frames.check.column_strength import CagedColumns
from ...frames.check.compression import ENDS as END_NAMES
from ...frames.check.limits import CAPACITY
from ...frames.check.sliding import Sliding
from ...frames.members.joints import Joints
from ...frames.members.spans import Spans
from ..records import Cranks, Steps
from . import bond

_LEAST_STEP = 0.005  # m: bars find that much room by themselves
_ANGLES = np.arange(8) * np.pi / 4  # towards the faces and the corners of a section
_AROUND = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def find_steps(joints: Joints) -> Steps:
    columns = joints.columns
    feet, heads = joints.of_columns.reshape(-1, 2).T
    lower, upper = matches(feet, np.where(columns.upright, heads, -1))
    normal = np.cross(columns.axes[lower, 0], columns.axes[upper, 0])
    kink = np.linalg.norm(normal, axis=1).round(6)
    set_in = _set_in(columns, lower, upper).round(6)

    is_step = (set_in > _LEAST_STEP) | (kink > details.NEGLIGIBLE_CRANK)
    return Steps(
        lower=lower[is_step],
        upper=upper[is_step],
        set_in=set_in[is_step],
        depth=joints.depths[lower[is_step], 1],
        kink=kink[is_step],
    )


def _set_in(columns: Spans, lower: Ints, upper: Ints) -> Floats:
    """The most that a face or a corner moves, inwards or outwards."""
    directions = _AROUND @ columns.axes[lower, 1:]  # (steps, 8, 3)
    offset = columns.points[upper, 0] - columns.points[lower, 1]
    axis_moves = np.einsum("sdi,si->sd", directions, offset)
    below = _reach(columns, lower, directions)
    above = _reach(columns, upper, directions) + axis_moves
    return np.abs(below - above).max(axis=1)


def _reach(columns: Spans, rows: Ints, directions: Floats) -> Floats:
    """From the axis of each column to its outline, along each of its ``directions``."""
    along_y, along_z = np.abs(np.einsum("sai,sdi->asd", columns.axes[rows, 1:], directions))
    b, h = columns.b[rows, None], columns.h[rows, None]
    return np.where(columns.round[rows, None], h, b * along_y + h * along_z) / 2


def slopes(steps: Steps, is_cranked: Bools) -> Floats:
    """By how much the bars turn."""
    of_crank = steps.set_in / np.maximum(steps.depth, 1e-9)
    return steps.kink + np.where(is_cranked, of_crank, 0.0)


def upper_cages(caged: CagedColumns, steps: Steps) -> Figures:
    """At their ends."""
    return caged.figures.take((steps.upper, 0))


def starter_lap(caged: CagedColumns, steps: Steps) -> tuple[Floats, dict[str, Floats]]:
    """They have the bars of the upper column. A lap grows by the gap between its bars, 8.7.2(3)."""
    grades = caged.columns.grades.take(steps.upper)
    diameter = upper_cages(caged, steps).thickest
    length, terms = bond.lap(diameter, grades.fyd()[:, 0], grades.fctd()[:, 0], good=True)
    return length + steps.set_in, terms | {"set_in": steps.set_in}


def check_steps(ledger: Ledger, owner: Ints, caged: CagedColumns, steps: Steps, cranks: Cranks) -> None:
    """Half of the bars are taken to turn one way, and each hoop holds them with two legs."""
    member, head = owner[steps.lower], END_NAMES[1]
    cages = upper_cages(caged, steps)
    steel, leg = cages.area, cages.leg
    slope = slopes(steps, cranks.is_cranked)
    terms = {"As": steel, "slope": slope, "n": cranks.hoops, "Asw": leg}
    needs_hoops = slope > details.NEGLIGIBLE_CRANK
    ledger.add(details.CRANK_HOOPS, member, steel / 2 * slope, 2 * cranks.hoops * leg, "", head, needs_hoops, terms)

    has_starters = ~cranks.is_cranked
    needed, terms = starter_lap(caged, steps)
    terms |= {"given": cranks.starters}
    ledger.add(details.STARTER_LAP, member, needed, cranks.starters, "", head, has_starters, terms)
    heights = caged.columns.whole_height
    room = np.minimum(heights[steps.lower] + steps.depth, heights[steps.upper])
    terms = {"given": cranks.starters, "height": room}
    ledger.add(details.STARTER_ROOM, member, cranks.starters, room, "", head, has_starters, terms)


def check_construction_joints(ledger: Ledger, owner: Ints, caged: CagedColumns, at_hinges: Floats) -> None:
    """At both ends of each column. ``at_hinges`` is its capacity shear."""
    columns = caged.columns
    sliding = Sliding(columns, at_hinges[:, None])
    steel = caged.figures.area[:, :1]
    ledger.add_worst(
        details.JOINT_SHEAR,
        owner[:, None],
        demand=sliding.demand,
        capacity=sliding.capacity(steel),
        names=[*columns.job.forces.names, CAPACITY],
        where=END_NAMES,
        when=columns.upright[:, None],
        terms=sliding.terms | {"As": steel},
    )
