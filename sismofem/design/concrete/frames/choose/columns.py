"""All the bars of columns: their cages, and then their laps and their anchorage under a roof."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from itertools import product

import numpy as np

from ....._types import Floats, Ints
from .....fem.anatomy.labels import least, marked
from .....materials.detailing import Detailing
from ....basis.settings import bar_area
from ..bars.figures import Figures
from ..bars.records import ColumnBars, Laps
from ..check.anchorage import Bond
from ..check.column_detailing import hoop_limits
from ..check.column_fit import bar_heads, column_lap_limits
from ..check.column_strength import CagedColumns, JointSum
from ..check.limits import excess
from ..demands.beams import rounded_up
from ..demands.columns import Columns
from .anchors import choose_anchors
from .column_bars import LABOUR, Bars, Stirrups, Trials, column_cage, thickest_stirrups
from .stirrups import SPACINGS, Needs, cheapest, needs_of, with_lap_stirrups

_MARGIN = 1.02  # on the beams' resistance, which is read from inside their failure surface
_LET_OUT = 1.04  # Thinner stirrups than those first assumed let the bars out, which adds a little to their resistance.
_CRAMPED = 0.07  # m: closer stirrups cost more to place
_NO_TIES = 99
_HELD_EVERY = 1, 2, _NO_TIES  # bars along a face


def choose_column_bars(
    columns: Columns, given: Mapping[int, Detailing], storeys: Ints, joint_sum: JointSum
) -> ColumnBars:
    bars = _choose_bars(columns, given, storeys, joint_sum)
    assumed = np.broadcast_to(thickest_stirrups(columns.job.settings), (len(columns), 2, 4))
    stirrups = _choose_stirrups(CagedColumns(columns, _cages(columns, bars, assumed, given)), joint_sum)

    # The columns of a storey that differ only in the spacing of their stirrups all take the closest.
    diameter, _, legs_y, legs_z = stirrups[:, 0].T
    traits = np.column_stack([storeys, columns.b, columns.h, columns.in_end_zones, bars, diameter, legs_y, legs_z])
    kind = np.unique(traits, axis=0, return_inverse=True)[1].ravel()
    for spacing in stirrups[..., 1].T:
        spacing[:] = least(len(columns), kind, spacing)[kind]

    cages = _cages(columns, bars, stirrups, given)
    cage = CagedColumns(columns, cages).figures
    anchors = choose_anchors(bar_heads(columns, cage.take(np.s_[:, :1])))
    return ColumnBars(cages, anchors, _laps(columns, cage.take(np.s_[:, 1:])))


def _choose_bars(columns: Columns, given: Mapping[int, Detailing], storeys: Ints, joint_sum: JointSum) -> Floats:
    """(n, 3): rows of ``Bars``."""
    alike: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for row, kind in enumerate(zip(columns.shapes, columns.upright, columns.grades.index, strict=True)):
        if row not in given:
            alike[kind].append(row)
    trials = [(rows, Trials(columns.take(np.array(rows)))) for rows in alike.values()]
    bars, strengths = np.zeros((len(columns), 3)), np.zeros(columns.hierarchy.needed.shape)
    if given:
        fixed = CagedColumns(columns.take(np.array(list(given))), [(cage, cage) for cage in given.values()])
        strengths[list(given)] = fixed.weakest

    needed = _MARGIN * columns.hierarchy.needed
    wanted = needed * columns.hierarchy.share
    for _ in range(2):  # The second time, a column makes up what the others at its joints could not reach.
        for rows, trial in trials:
            bars[rows], strengths[rows] = trial.choose(wanted[rows], storeys[rows])
        wanted = np.maximum(wanted, needed - joint_sum(strengths) + strengths)
    return bars


def _cages(columns: Columns, bars: Floats, stirrups: Floats, given: Mapping[int, Detailing]) -> list[list[Detailing]]:
    cages = []
    for row, (shape, own, zones) in enumerate(zip(columns.shapes, bars.tolist(), stirrups.tolist(), strict=True)):
        if row in given:
            cages.append([given[row]] * 2)
        else:
            cages.append([column_cage(shape, Bars(*own), Stirrups(*zone), columns.grades[row]) for zone in zones])
    return cages


def _with_stirrups(columns: Columns, cage: Figures, hoop: float, held_y: int, held_z: int) -> Figures:
    """At every spacing. Ties hold every ``held_y``-th bar of the faces along z, and so run along y."""
    is_round = columns.round[:, None]
    let_out = cage.hoop - hoop
    gaps = np.maximum(np.maximum(cage.along_y, cage.along_z) - 1, 1)
    return cage._replace(
        hoop=hoop,
        spacing=SPACINGS[:, None, None],
        legs_y=np.where(is_round, 2, np.ceil((cage.along_z - 1) / held_y) + 1),
        legs_z=np.where(is_round, 2, np.ceil((cage.along_y - 1) / held_z) + 1),
        inset=cage.inset - let_out,
        pitch=cage.pitch + 2 * let_out / gaps,
    )


def _choose_stirrups(caged: CagedColumns, joint_sum: JointSum) -> Floats:
    """(n, 2 zones, 4): rows of ``Stirrups``. The spans of one column have one diameter and the same legs."""
    columns = caged.columns
    settings = columns.job.settings
    truss = caged.truss(caged.at_joints(joint_sum), _LET_OUT)
    needs = Needs(*needs_of(truss, caged.ncse_truss(), capacity_rows=2 * settings.ductile))
    in_end_zones = 2 * columns.end_zone / columns.height
    lengths = np.column_stack([in_end_zones + 0.2, 1.01 - in_end_zones])  # The ends' go on through the joint.

    options, costs = [], []
    for hoop, held_y, held_z in product(settings.hoops, _HELD_EVERY, _HELD_EVERY):
        cage = _with_stirrups(columns, caged.figures, hoop, held_y, held_z)
        cost = _cost_at_each_spacing(columns, needs, cage)
        spacing = _closest_at_ends(columns, SPACINGS[cost.argmin(axis=0)])
        options.append(np.stack(np.broadcast_arrays(hoop, spacing, cage.legs_y, cage.legs_z), axis=-1))
        by_span = np.sum(cost.min(axis=0) * lengths, axis=1)
        costs.append(np.bincount(columns.stack, by_span)[columns.stack])
    return cheapest(options, costs)


def _cost_at_each_spacing(columns: Columns, needs: Needs, cage: Figures) -> Floats:
    """(spacings, n, 2 zones), for a metre, with a penalty for what they miss."""
    b, h = columns.b[:, None], columns.h[:, None]
    penalty = excess([*hoop_limits(columns, cage), needs.limit(cage)])
    length = cage.legs_y * b + cage.legs_z * h
    weight = (bar_area(cage.hoop) + LABOUR) * length / cage.spacing
    placing = np.where(cage.spacing < _CRAMPED, 1.3, 1)
    could_be_turned = (b == h) & (cage.legs_y != cage.legs_z)
    return weight * (1 + 10 * penalty) * placing * np.where(could_be_turned, 2, 1)


def _closest_at_ends(columns: Columns, spacing: Floats) -> Floats:
    at_ends = spacing.min(axis=1, keepdims=True)
    return np.where(columns.in_end_zones, at_ends, spacing)


def _laps(columns: Columns, cage: Figures) -> Laps:
    """At mid-height, entered under the lowest span. Bars run on through a column that is too short for one."""
    height = columns.whole_height
    length = rounded_up(Bond.at_yield(cage.thickest, columns.grades).lap + 1e-6)[:, 0]
    is_lowest = marked(len(columns), np.unique(columns.stack, return_index=True)[1])
    spare = np.round(height - length, 9) + 0.0  # Round-off must not decide whether a lap just fits.
    is_lapped = columns.upright & is_lowest & (spare >= 0)
    start = np.where(is_lapped, spare / 2, 0.0)
    laps = Laps(start[:, None], (is_lapped * length)[:, None], cage.spacing)
    return with_lap_stirrups(laps, partial(column_lap_limits, columns, cage))
