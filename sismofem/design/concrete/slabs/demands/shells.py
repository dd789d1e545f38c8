"""From the forces in shells to what bars along two axes must resist, after Wood and Armer.

Mx + |Mxy| is the larger of Mx + Mxy and Mx - Mxy. Both are linear, so each is found in every mode and then combined.
Adding the combined peaks of Mx and Mxy instead would pair values that never act together.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992.slabs import wood_armer
from .....fem.anatomy.slabs.slab import RAFT, TWO_WAY, Build, Slab
from .....fem.results.states import States
from ...tensors import turning_a_tensor
from .loading import Factors, SlabLoads
from .spreading import Spreading, Strips

PERSISTENT, SEISMIC = 0, 1
_ALONG_RIBS = 4.0  # One-way ribs take this many times the twist, and the topping across them this many times less.
_TWISTS = np.array([1.0, -1.0, 0.0])  # the twist added, taken away, and left out
_DIRECT = 2
_DEPTH = 0.8  # d/h, for the distance from a support at which shear counts


class Envelope(NamedTuple):
    """The first axis has the persistent and the seismic situation."""

    values: Floats
    combination: Ints


class Layout(NamedTuple):
    """By axis. Slabs that are alike share one."""

    spreading: list[Spreading]
    strips: list[Strips]

    @classmethod
    def of(cls, slab: Slab) -> Layout:
        return cls([Spreading(slab, axis) for axis in range(2)], [Strips(slab, axis) for axis in range(2)])


class ShellDemands(NamedTuple):
    """Envelopes are (2 situations, shells, 2 axes), for a metre. All but ``shear`` have been spread."""

    names: list[str]  # of the combinations
    layout: Layout
    moments: Envelope  # then by face: what puts it in tension
    twist: Floats  # |Mxy| alone, which ``moments`` include
    tension: Envelope  # in the bars, with what the shear in the plane asks of them
    pull: Floats  # the axial tension alone
    compression: Envelope  # in the struts of the topping
    shear: Envelope
    pressure: Floats  # (combinations, shells): the most that bears down, net of the soil


class _Linear(NamedTuple):
    """Each is (states or combinations, shells, ...), on the slab's axes. Tension on top is a positive moment."""

    moments: Floats  # (2 axes, 2 ends, 3 twists)
    twist: Floats
    forces: Floats  # (2 axes, 3 twists), in the plane
    sliding: Floats
    shear: Floats  # (2 axes)
    pressure: Floats

    @classmethod
    def of(cls, values: Floats) -> _Linear:
        shape = values.shape[:2]
        return cls(
            moments=values[..., :12].reshape(*shape, 2, 2, 3),
            twist=values[..., 12],
            forces=values[..., 13:19].reshape(*shape, 2, 3),
            sliding=values[..., 19],
            shear=values[..., 20:22],
            pressure=values[..., 22],
        )


class _Reader:
    """From the shell forces of some states to the values of ``_Linear``."""

    def __init__(self, slab: Slab) -> None:
        self._slab = slab
        self._corners = np.searchsorted(slab.nodes, slab.corner_nodes)
        on_shells = slab.structure.loads.on_shells[:, slab.shells].sum(axis=2)
        self._pressures = -(on_shells @ slab.axes[2]) / slab.areas

        N, M, Q = _turned(slab)
        twist, sliding = M[:, 2], N[:, 2]
        twist_shares = _twist_shares(slab)
        moments, forces = [], []
        for axis in range(2):
            for edge in slab.bounds[:, axis].T:
                # A shell gives its mean moment, which its shear carries on to its edges: the face of a support is one.
                arm = edge - slab.centres[:, axis]
                direct = M[:, axis] + arm[:, None] * Q[:, axis]
                own_twist = twist_shares[:, [axis]] * twist
                moments += [direct + sign * own_twist for sign in _TWISTS]
            forces += [N[:, axis] + sign * sliding for sign in _TWISTS]
        self._rows = np.stack([*moments, twist, *forces, sliding, Q[:, 0], Q[:, 1]], axis=1)

    def __call__(self, shell_forces: Floats, states: States) -> Floats:
        slab = self._slab
        pressure = states.factors @ self._pressures
        if slab.kind == RAFT:
            soil = states.reactions[:, slab.nodes, 2] * slab.bedding.pressure_per_reaction
            pressure = pressure - soil[:, self._corners].mean(axis=2)

        # The states come last in memory, as the combination of modes reads them.
        shells, rows, _ = self._rows.shape
        values = np.empty((shells, rows + 1, len(states)))
        own_forces = shell_forces.transpose(1, 2, 0)[slab.shells]
        np.matmul(self._rows, own_forces, out=values[:, :rows])
        values[:, rows] = pressure.T
        return values.transpose(2, 0, 1)


def _twist_shares(slab: Slab) -> Floats:
    """(shells, 2 axes): how many times the twist the bars along each axis take."""
    shares = np.ones((len(slab.builds), 2))
    for number, build in enumerate(slab.builds):
        if build.across != TWO_WAY:
            shares[number] = _ALONG_RIBS
            shares[number, build.across] = 1 / _ALONG_RIBS
    return shares[slab.build]


def _turned(slab: Slab) -> tuple[Floats, Floats, Floats]:
    """Maps (shells, rows, 8) from a shell's own forces to N11, N22, N12, to M11, M22, M12, and to Q1, Q2."""
    local = slab.structure.shells.axes[slab.shells]
    turn = slab.axes[:2] @ local[:, :2].mT  # (shells, the slab's axis, the shell's)
    tensor = turning_a_tensor(turn)
    upward = np.sign(local[:, 2] @ slab.axes[2]).reshape(-1, 1, 1)

    count = len(local)
    N = np.zeros((count, 3, 8))
    M = np.zeros((count, 3, 8))
    Q = np.zeros((count, 2, 8))
    N[..., :3] = tensor
    M[..., 3:6] = upward * tensor
    Q[..., 6:] = upward * turn
    return N, M, Q


def shell_demands(slab: Slab, layout: Layout, loading: SlabLoads, factors: Factors, tilt: Floats) -> ShellDemands:
    """``tilt`` is (shells, 2 axes): the tension that leaning columns add in the persistent combinations."""
    signed, peak = (_Linear.of(values) for values in loading.shell_forces.evaluate(_Reader(slab)))
    twist = np.abs(signed.twist) + factors.bending * peak.twist
    faces = [_moments(slab, signed, peak, twist, factors.bending, sign) for sign in (1, -1)]
    shear = _shear(slab, signed, peak, factors.bending)
    if (in_beams := _topping_in_beams(slab)).any():
        for forces in (*faces, shear):
            forces[:, in_beams] = 0.0

    pulls = signed.forces + factors.ties * peak.forces
    sliding = np.abs(signed.sliding) + factors.ties * peak.sliding
    pull = pulls[..., _DIRECT]
    tension = wood_armer(np.maximum(pulls[..., 0], pulls[..., 1]), pull, pull[..., ::-1], sliding[..., None])
    tension[~loading.seismic] += tilt

    def spread(values: Floats) -> Envelope:
        whole = _enveloped(values, loading.seismic)
        by_axis = [own.mean(whole.values[..., axis]) for axis, own in enumerate(layout.spreading)]
        return whole._replace(values=np.stack(by_axis, axis=-1))

    return ShellDemands(
        names=loading.names,
        layout=layout,
        moments=_spread_moments(layout, [_enveloped(face, loading.seismic) for face in faces]),
        twist=spread(np.stack([twist, twist], axis=-1)).values,
        tension=spread(tension),
        pull=spread(np.maximum(pull, 0)).values,
        compression=spread(_compression(slab, signed, peak, factors.brittle)),
        shear=_enveloped(shear, loading.seismic),
        pressure=signed.pressure + factors.brittle * peak.pressure,
    )


def _topping_in_beams(slab: Slab) -> Bools:
    """(shells, 2 axes): across one-way ribs, where the topping is part of a beam and does not span by itself.

    That is within any beam, and for one rib's spacing beside a beam that crosses the ribs, whose flange it is.
    """
    found = np.zeros((len(slab.shells), 2), bool)
    for number, build in enumerate(slab.builds):
        if build.ribs and build.across != TWO_WAY and slab.supports.beams:
            crosses = [np.ptp(beam.ends, axis=0).argmax() == build.across for beam in slab.supports.beams]
            footprints = [beam.footprint for beam in slab.supports.beams]
            near = slab.centre_tree.query(footprints, "dwithin", build.ribs.spacing * np.array(crosses))[1]
            found[near[slab.build[near] == number], build.across] = True
    return found


def _enveloped(values: Floats, seismic: Bools) -> Envelope:
    sets = [np.flatnonzero(~seismic), np.flatnonzero(seismic)]
    largest = [values[own].max(axis=0) for own in sets]
    which = [own[values[own].argmax(axis=0)] for own in sets]
    return Envelope(np.array(largest), np.array(which))


def _spread_moments(layout: Layout, faces: list[Envelope]) -> Envelope:
    """From an envelope (situations, shells, 2 axes, 2 ends) for each face."""
    values = np.zeros(faces[0].values.shape)
    combination = np.zeros(values.shape, np.intp)
    for face, own in enumerate(faces):
        first_is_worse = own.values[..., 0] >= own.values[..., 1]
        combination[..., face] = np.where(first_is_worse, own.combination[..., 0], own.combination[..., 1])
        for axis, spreading in enumerate(layout.spreading):
            values[:, :, axis, face] = spreading.at_worse_end(own.values[:, :, axis])
    return Envelope(values, combination)


def _free_spans(slab: Slab) -> Floats:
    """(shells, 2 axes): over what length a shell carries its own load. A topping spans only from rib to rib."""
    spans = slab.bounds[..., 1] - slab.bounds[..., 0]
    for number, build in enumerate(slab.builds):
        if build.ribs and build.across != TWO_WAY:
            own = slab.build == number
            spans[own, build.across] = np.minimum(spans[own, build.across], build.ribs.spacing - build.ribs.width)
    return spans


def _moments(slab: Slab, signed: _Linear, peak: _Linear, twist: Floats, factor: float, sign: int) -> Floats:
    """(combinations, shells, 2 axes, 2 ends), for the top face, or with a ``sign`` of −1 for the bottom."""
    bounds = sign * signed.moments + factor * peak.moments
    plus_twist, less_twist, at_ends = np.moveaxis(bounds, -1, 0)
    by_own_load = _by_own_load(slab, sign * signed.pressure, at_ends)

    direct = at_ends + by_own_load
    with_twist = np.maximum(plus_twist, less_twist) + by_own_load
    at_worse_end = np.maximum(direct[..., :1], direct[..., 1:])
    along_other_axis = at_worse_end[:, :, ::-1]
    return wood_armer(with_twist, direct, along_other_axis, twist[..., None, None])


def _by_own_load(slab: Slab, towards_face: Floats, at_ends: Floats) -> Floats:
    """The load within a shell fixes its edges against turning, and bows its moment between them.

    The pressure is positive where it acts on the face in question, which is then in tension at the edges.
    """
    pressure = towards_face[..., None]
    bow = np.abs(pressure) * (_free_spans(slab) ** 2 / 8)
    at_fixed_edges = 2 / 3 * bow
    slope = np.abs(at_ends[..., 0] - at_ends[..., 1])
    excess = np.maximum(4 * bow - slope, 0)
    between_edges = excess**2 / np.maximum(16 * bow, 1e-12)
    return np.where(pressure < 0, between_edges, at_fixed_edges)[..., None]


def _compression(slab: Slab, signed: _Linear, peak: _Linear, factor: float) -> Floats:
    """(combinations, shells, 2 axes). Ribs share a push along them, but the topping has all the shear in the plane."""
    pushes = factor * peak.forces - signed.forces
    plus_sliding, less_sliding, direct = np.moveaxis(pushes, -1, 0)
    shares = np.array([_share_of_ribs(build) for build in slab.builds])
    in_ribs = shares[slab.build] * np.maximum(direct, 0)
    in_topping = np.maximum(plus_sliding, less_sliding) - in_ribs
    sliding = np.abs(signed.sliding) + factor * peak.sliding
    return np.maximum(in_topping, 2 * sliding[..., None])


def _share_of_ribs(build: Build) -> Floats:
    """Of the section across each axis."""
    if build.ribs is None:
        return np.zeros(2)
    web = build.ribs.width / build.ribs.spacing
    ribs = web * (build.thickness - build.topping)
    has_ribs = np.arange(2) != build.across
    return has_ribs * ribs / (ribs + build.topping)


def _shear(slab: Slab, signed: _Linear, peak: _Linear, factor: float) -> Floats:
    """(combinations, shells, 2 axes). A solid slab takes the resultant on its nearer axis, at d from a shell's edge."""
    shear = np.abs(signed.shear) + factor * peak.shear
    is_main = shear >= shear[..., ::-1]
    is_solid = np.array([build.ribs is None for build in slab.builds])[slab.build, None]
    resultant = np.hypot(shear[..., :1], shear[..., 1:])
    shear = np.where(is_solid & is_main, resultant, shear)
    depths = _DEPTH * np.array([build.thickness for build in slab.builds])[slab.build, None]
    from_centre = np.maximum(_free_spans(slab) / 2 - depths * is_solid, 0)
    return shear + is_main * np.abs(signed.pressure[..., None]) * from_centre
