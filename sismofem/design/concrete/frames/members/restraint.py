"""The effective length of columns, EN 1992-1-1 5.8.3.2. Arrays end in an axis over bending about y and about z."""

from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992.slenderness import LEAST_FLEXIBILITY, sway_length
from .....fem.anatomy.labels import matches
from .joints import Joints
from .spans import Spans

_CRACKED_BEAM = 2.0  # its stiffness against turning, in EI/l
# Values of k, the flexibility of what holds an end.
_LOOSE, _UNHELD, _FREE = 10.0, 1e3, 1e6
_MOST_PASSED = 8  # joints in a row that do not hold a column


class Restraint(NamedTuple):
    """What holds each column, from which its effective length follows at any size."""

    k: Floats  # (columns, 2 ends, 2), before the code's least value
    free: Floats  # (columns, 2)
    swaying: Floats  # the length that the factor of an unbraced member multiplies
    held_below: Floats  # It keeps its free length while k is under this at both ends.

    def take(self, rows: Ints) -> "Restraint":
        return Restraint(*(values[rows] for values in self))

    def effective(self, stiffening: Floats | float = 1.0) -> Floats:
        """l0, if the columns of its joints had ``stiffening`` times their inertia, and their beams stayed the same."""
        at_foot = np.clip(self.k[:, 0] * stiffening, LEAST_FLEXIBILITY, _FREE)
        at_head = np.clip(self.k[:, 1] * stiffening, LEAST_FLEXIBILITY, _FREE)
        unbraced = np.maximum(sway_length(self.swaying, at_foot, at_head), self.free)
        return np.where(np.maximum(at_foot, at_head) < self.held_below, self.free, unbraced)


class Lengths(NamedTuple):
    free: Floats  # (columns, 2): between the floors or supports that hold it
    clear: Floats  # between the faces where hinges can form
    restraint: Restraint


def sway_directions(columns: Spans) -> Floats:
    """(columns, 2 ends, 2, 3): bending about y moves a column along z, and bending about z along y."""
    z_then_y = columns.axes[:, None, [2, 1]]
    return np.broadcast_to(z_then_y, (len(columns), 2, 2, 3))


def free_heads(columns: Spans) -> Bools:
    """Those that stand free, with nothing at their head but their load."""
    meetings, head = columns.meetings, columns.ends[:, 1]
    is_held = columns.job.anatomy.holds[head].any(axis=(1, 2)) | (meetings.beams[head] > 0)
    return ~is_held & ~meetings.on_wall[head] & ~meetings.column_over[head]


def column_lengths(joints: Joints, braced: Bools) -> Lengths:
    """``braced`` is (columns, 2): walls hold its storey."""
    columns = joints.columns
    free = np.array([span.buckling_lengths for span in columns.spans])
    clear = np.array([span.clear_lengths for span in columns.spans])
    k = _past_open_joints(joints, _flexibilities(joints, free), free)

    # A joint that sways with the storey leaves the clear length short, but the column buckles past it.
    in_joints = columns.solid_faces.sum(axis=1, keepdims=True)
    past_joints = np.where(_is_interrupted(columns, free), free - in_joints, clear)
    is_cantilever = columns.appendage[:, None]
    restraint = Restraint(
        k=np.where(is_cantilever[..., None], [[0.0], [_FREE]], k),
        free=free,
        swaying=np.where(is_cantilever, free, past_joints),
        held_below=np.where(is_cantilever, 0.0, _held_below(columns, k, braced)),
    )

    # The links that tie a column to the wall in which it is cast do not make it captive.
    is_cast_in = _cast_in_walls(columns)
    return Lengths(
        free=free,
        clear=np.where(is_cast_in[:, None], past_joints, clear),
        restraint=restraint,
    )


def _held_below(columns: Spans, k: Floats, braced: Bools) -> Floats:
    """The sway of an analysis with P-delta is in its forces. What turns freely at both ends leans on the rest."""
    has_head = ~free_heads(columns)[:, None]
    sway_is_known = columns.job.analysis._limits.p_delta & has_head
    turns_freely = k.min(axis=1) > _UNHELD
    is_no_column = ~columns.upright | columns.embedded
    is_always_held = (braced & has_head) | turns_freely | is_no_column[:, None]
    return np.where(is_always_held, np.inf, _LOOSE * sway_is_known)


def _cast_in_walls(columns: Spans) -> Bools:
    standings = columns.job.anatomy.walls.standings.values()
    cast_in = {column for standing in standings for column in standing.columns}
    return np.array([member in cast_in for member in columns.members], dtype=bool)


def _rigidities(spans: Spans) -> Floats:
    """(rows, 2): EI of the gross section."""
    share = np.where(spans.round, 3 * np.pi / 16, 1.0)
    depths = np.column_stack([spans.h, spans.b])
    return (spans.E * share * spans.b * spans.h / 12)[:, None] * depths**2


def _flexibilities(joints: Joints, free: Floats) -> Floats:
    """(columns, 2 ends, 2): k, the stiffness of the columns of a joint over that of what holds them."""
    columns = joints.columns
    thickness = columns.meetings.slab[columns.ends]
    of_slab = columns.E[:, None] * thickness**3 / 12
    restraint = _from_beams(joints) + _from_ground(columns) + of_slab[..., None]
    k = _of_columns(joints, free) / np.maximum(restraint, 1e-9)
    return np.where(columns.pinned, _FREE, np.minimum(k, _FREE))


def _of_columns(joints: Joints, free: Floats) -> Floats:
    """ΣEI/l. The columns of a joint may be turned differently, so their stiffnesses are summed as tensors in plan."""
    columns = joints.columns
    stiffness = _rigidities(columns) / free
    own = np.stack([stiffness, stiffness], axis=1)
    sway = sway_directions(columns)[..., :2]
    tensors = np.einsum("cea,ceai,ceaj->ceij", own, sway, sway)
    summed = joints.column_sum(tensors.reshape(-1, 2, 4))
    together = np.einsum("ceij,ceai,ceaj->cea", summed.reshape(tensors.shape), sway, sway)
    return np.maximum(together, own)


def _from_beams(joints: Joints) -> Floats:
    """A cantilever holds nothing, and a beam whose far end only meets other beams holds half as well."""
    beams = joints.beams
    far_end = beams.ends[:, ::-1]
    on_other_beams = beams.meetings.beams[far_end] > 1
    share = np.where(beams.meetings.supported[far_end], 1.0, 0.5 * on_other_beams)
    share = share * ~beams.pinned[:, :, 0]
    stiffness = _CRACKED_BEAM * _rigidities(beams)[:, 0] / beams.length
    sway = sway_directions(joints.columns)
    return joints.beam_sum(joints.by_column_axis, sway, share * stiffness[:, None], power=2)


def _from_ground(columns: Spans) -> Floats:
    """(columns, 2 ends, 2): the rotational stiffness of supports, springs and walls."""
    meetings = columns.meetings
    bending_axes = columns.axes[:, 1:]
    fixed_rotations = meetings.fixed[columns.ends, 3:]
    fixed_share = np.einsum("cai,cei->cea", bending_axes**2, fixed_rotations)
    is_clamped = fixed_share > 0.99
    feet = columns.ends[:, :1]
    is_clamped[:, 0] |= meetings.on_wall[feet]
    return np.where(is_clamped, np.inf, _from_springs(columns))


def _from_springs(columns: Spans) -> Floats:
    """Rotational ones, and vertical ones by their arm from the column."""
    springs = columns.job.structure.springs
    xyz = columns.job.anatomy.xyz
    sprung = springs.nodes[:, 0]
    end, spring = matches(columns.meetings.joint[sprung], columns.joints.ravel())
    bending_axes = columns.axes[end // 2, 1:]
    turning = np.einsum("sai,si->sa", bending_axes**2, springs.k[spring, 3:])

    arms = xyz[sprung[spring]] - xyz[columns.ends.ravel()[end]]
    rise = np.cross(bending_axes, arms[:, None])[..., 2]
    lifting = springs.k[spring, 2:3] * rise**2

    total = np.zeros((2 * len(columns), 2))
    np.add.at(total, end, turning + lifting)
    return total.reshape(-1, 2, 2)


def _past_open_joints(joints: Joints, k: Floats, free: Floats) -> Floats:
    """An end that nothing holds takes the restraint at the far end of the span that goes on from it."""
    columns = joints.columns
    feet = joints.of_columns[::2]
    heads = np.where(columns.upright, joints.of_columns[1::2], -1)
    lower, upper = matches(feet, heads)
    is_open = (k > _UNHELD) & _is_interrupted(columns, free)[:, None] & ~columns.pinned

    at_foot, at_head = k[:, 0], k[:, 1]
    open_head, open_foot = is_open[lower, 1], is_open[upper, 0]
    for _ in range(_MOST_PASSED):
        at_head[lower] = np.where(open_head, at_head[upper], at_head[lower])
        at_foot[upper] = np.where(open_foot, at_foot[lower], at_foot[upper])
    return k


def _is_interrupted(columns: Spans, free: Floats) -> Bools:
    """(columns, 2): it buckles past a joint at one of its ends."""
    return free > columns.length[:, None] + 1e-3
