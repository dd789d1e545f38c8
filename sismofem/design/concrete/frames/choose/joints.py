"""Choosing the stirrups and the extra vertical bars of the joints of class DCH."""

from itertools import product

import numpy as np

from ....._types import Bools, Floats
from ....basis.settings import bar_area
from ..bars.records import JointBars
from ..check.joints import FrameJoints
from ..check.limits import excess
from .stirrups import SPACINGS


def choose_joint_bars(joints: FrameJoints, is_given: Bools) -> JointBars:
    """A column that ``is_given`` keeps its own stirrups through the joint."""
    keeps = is_given[:, None]
    gaps = joints.bars_on_sides.min(axis=1, keepdims=True) - 1
    ties = np.where(keeps, 0, np.minimum(_ties_wanted(joints), gaps))
    hoop, spacing = _lightest_stirrups(joints, ties)
    extra, diameter = _extra_bars(joints, fewest=ties, most=gaps)
    return JointBars(
        hoop=np.where(keeps, joints.cage.hoop, hoop),
        spacing=np.where(keeps, joints.cage.spacing, spacing),
        ties=ties,
        extra=extra,
        diameter=diameter,
    )


def _ties_wanted(joints: FrameJoints) -> Floats:
    """The legs that the thickest and closest stirrups still lack."""
    thickest = joints.grades[0].hoops[-1]
    limit = joints.hoops(thickest, SPACINGS[-1], ties=0)
    one_leg = bar_area(thickest) / SPACINGS[-1] * joints.hjw
    lacking = limit.when * (limit.demand - limit.capacity) / one_leg
    return np.maximum(np.ceil(lacking.max(axis=1, keepdims=True)), 0)


def _lightest_stirrups(joints: FrameJoints, ties: Floats) -> tuple[Floats, Floats]:
    """No thinner and no further apart than the column's own."""
    sizes = np.array(list(product(joints.grades[0].hoops, SPACINGS)))
    hoops = np.maximum(sizes[:, 0, None, None], joints.cage.hoop)
    spacings = np.minimum(sizes[:, 1, None, None], joints.cage.spacing)
    weight = bar_area(hoops) / spacings
    cost = weight + excess([joints.hoops(hoops, spacings, ties)])
    best = cost.max(axis=-1).argmin(axis=0)
    every = np.arange(len(best))
    return hoops[best, every], spacings[best, every]


def _extra_bars(joints: FrameJoints, fewest: Floats, most: Floats) -> tuple[Floats, Floats]:
    """Their number on each face, and their diameter, which is the column's own unless that is not enough."""
    without = joints.vertical_bars(extra=0, diameter=0)
    lacking = without.when * (without.demand - without.capacity)
    on_sale = np.array(joints.grades[0].bars)[:, None, None]
    diameters = np.maximum(on_sale, joints.cage.thinnest)
    wanted = np.ceil(lacking.max(axis=1, keepdims=True) / (2 * bar_area(diameters)))
    numbers = np.clip(wanted, fewest, most)

    # Bars that do not fit are worse than too few.
    too_few = excess([joints.vertical_bars(numbers, diameters)])
    crowded = excess([joints.room_for_bars(numbers, diameters)])
    misses = too_few + 1e3 * crowded + np.zeros(numbers.shape)
    best = misses.max(axis=-1).argmin(axis=0)
    every = np.arange(len(best))
    return numbers[best, every], diameters[best, every]
