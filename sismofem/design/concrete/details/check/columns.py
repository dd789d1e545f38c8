"""Where one column stands on another, and where its concrete is cast against older concrete."""

from __future__ import annotations

import numpy as np

from ....._types import Floats, Ints
from .....codes.en1992 import details, interfaces
from .....codes.verdict.ledger import Ledger
from .....fem.anatomy.labels import matches
from ...frames.check.column_strength import CagedColumns
from ...frames.check.compression import ENDS as END_NAMES
from ...frames.check.limits import CAPACITY
from ...frames.demands.stations import ENDS, VY, VZ, N
from ...frames.members.joints import Joints
from ...frames.members.spans import Spans
from ..records import Cranks, Steps
from . import bond

_LEAST_STEP = 0.005  # m: bars find that much room by themselves
_AROUND = np.arange(8) * np.pi / 4  # the directions of the faces and the corners of a section


def find_steps(joints: Joints) -> Steps:
    columns = joints.columns
    feet, heads = joints.of_columns[::2], np.where(columns.upright, joints.of_columns[1::2], -1)
    lower, upper = matches(feet, heads)
    around = np.column_stack([np.cos(_AROUND), np.sin(_AROUND)])
    directions = around @ columns.axes[lower, 1:]  # (steps, 8, 3)
    offset = columns.points[upper, 0] - columns.points[lower, 1]
    moved = np.einsum("sdi,si->sd", directions, offset)
    set_in = _reach(columns, lower, directions) - _reach(columns, upper, directions) - moved
    kink = np.linalg.norm(np.cross(columns.axes[lower, 0], columns.axes[upper, 0]), axis=1)

    every = Steps(lower, upper, np.abs(set_in).max(axis=1), joints.depths[lower, 1], kink)
    is_step = (every.set_in > _LEAST_STEP) | (kink > details.NEGLIGIBLE_CRANK)
    return Steps(*(values[is_step].round(6) for values in every))


def _reach(columns: Spans, rows: Ints, directions: Floats) -> Floats:
    """From the axis of each column to its outline, along each of its ``directions``."""
    along_y, along_z = np.abs(np.einsum("sai,sdi->asd", columns.axes[rows, 1:], directions))
    b, h = columns.b[rows, None], columns.h[rows, None]
    return np.where(columns.round[rows, None], h, b * along_y + h * along_z) / 2


def slopes(steps: Steps, is_cranked: np.ndarray) -> Floats:
    """By how much the bars turn."""
    of_crank = steps.set_in / np.maximum(steps.depth, 1e-9)
    return steps.kink + np.where(is_cranked, of_crank, 0.0)


def starter_lap(caged: CagedColumns, steps: Steps) -> tuple[Floats, dict[str, Floats]]:
    """They have the bars of the upper column. A lap grows by the gap between its bars, 8.7.2(3)."""
    grades = caged.columns.grades.take(steps.upper)
    diameter = caged.figures.thickest[steps.upper, 0]
    length, terms = bond.lap(diameter, grades.fyd()[:, 0], grades.fctd()[:, 0], good=True)
    return length + steps.set_in, terms | {"set_in": steps.set_in}


def check_steps(ledger: Ledger, owner: Ints, caged: CagedColumns, steps: Steps, cranks: Cranks) -> None:
    """Half of the bars are taken to turn one way, and each hoop holds them with two legs."""
    member, head = owner[steps.lower], END_NAMES[1]
    steel, leg = caged.figures.area[steps.upper, 0], caged.figures.leg[steps.upper, 0]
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
    """At both ends of each column. Arrays are (cases, columns, ends).

    The last case is the capacity shear ``at_hinges``, under the gravity load: a hinge in tension delivers far less.
    """
    columns, grades = caged.columns, caged.columns.grades
    forces, loading = columns.job.forces, columns.loading
    names = [*forces.names, CAPACITY]
    seismic = np.append(forces.seismic, True)[:, None, None]
    analysed = np.linalg.norm(loading.size([VY, VZ])[:, :, ENDS], axis=-1)
    shear = np.concatenate([analysed, [np.column_stack([at_hinges, at_hinges])]])
    axial = np.concatenate([loading.high(N), [loading.gravity[..., N]]])[:, :, ENDS]
    tension = np.maximum(axial, 0)

    area, steel = np.reshape(columns.area, (-1, 1)), caged.figures.area[:, :1]
    fcd, fctd, fyd = grades.fcd(seismic), grades.fctd(seismic), grades.fyd(seismic)
    cohesion = interfaces.cohesion(-axial, seismic)
    clamping = interfaces.clamping_stress(np.maximum(-axial, 0) / area, fcd)
    strength = interfaces.joint_strength(cohesion, fctd, clamping, steel / area, fyd)
    most = interfaces.most_joint_stress(grades.fck, fcd)

    # Under a net tension, the bars hold that before they clamp the joint.
    demand = shear + interfaces.FRICTION * tension
    capacity = np.minimum(strength, most) * area
    terms = {"VEd": shear, "T": tension, "c": cohesion, "fctd": fctd, "σn": clamping}
    terms |= {"As": steel, "Ac": area, "fyd": fyd, "v_max": most}
    is_column = columns.upright[:, None]
    ledger.add_worst(details.JOINT_SHEAR, owner[:, None], demand, capacity, names, END_NAMES, is_column, terms)
