"""Mass from density, from ``add_mass`` and from loads."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from .._arrays import floats
from .._checks import choice
from .._types import Floats, Ints
from ..elements.base import Kind
from ..elements.frame.frames import Frames
from ..elements.frame.loads import MemberLoads
from ..elements.shell.shells import Shells
from ..errors import InputError
from ..units import g
from .assembly import assemble
from .data import ModelData
from .loads import by_case, member_loads, own_mass

_ROUND_OFF = 1e-8  # of the largest mass. In UTM coordinates, lengths are good to only 1e-9 m.


@dataclass(frozen=True, eq=False)
class Masses:
    """Mass where it was put, by global direction."""

    frames: Frames
    shells: Shells
    on_nodes: Floats  # (nodes, 6)
    frame: Ints  # point masses along frames
    x: Floats
    on_frames: Floats  # (points, 3)
    on_shells: Floats  # (shells,) t/m², from loads
    directions: Floats  # (3,): 1 where mass from loads acts
    beams_carry_their_own: bool  # Horizontal mass is lumped from where it lies, and the model has not placed it itself.

    @classmethod
    def of(cls, data: ModelData, frames: Frames, shells: Shells, kinds: Iterable[Kind]) -> Masses:
        to_mass = _per_weight(data)
        directions = np.array([axis in data.mass_dofs for axis in range(3)], dtype=float)

        on_nodes = np.zeros((len(data.nodes), 6))
        np.add.at(
            on_nodes,
            [m.node for m in data.masses] or np.zeros(0, int),
            floats((m.values for m in data.masses), 6),
        )
        weights = to_mass @ by_case(data.node_loads, data.cases, len(data.nodes), 6)[:, :, 2]
        on_nodes[:, :3] += weights[:, None] * directions
        on_nodes[:, :3] += own_mass(kinds, len(on_nodes))[:, None]
        if data.load_masses and data.mass == "lumped":
            moved = -np.tensordot(to_mass, by_case(data.load_masses, data.cases, len(data.nodes), 2), 1)
            on_nodes[:, :2] += moved[:, :1] * directions[:2]
            on_nodes[:, 5] += moved[:, 1] * directions[:2].all()
        on_shells = to_mass @ by_case(data.area_loads, data.cases, len(shells), 3)[:, :, 2]

        frame, x, on_frames = _along_frames(data, frames)
        return cls(
            frames=frames,
            shells=shells,
            on_nodes=on_nodes,
            frame=frame,
            x=x,
            on_frames=on_frames,
            on_shells=on_shells,
            directions=directions,
            beams_carry_their_own=data.mass == "lumped" and not data.load_masses,
        )

    def by_frame(self, values: Floats) -> Floats:
        """The sums of values that are given for each point mass."""
        return np.bincount(self.frame, values, len(self.frames)).astype(float)

    def at_frame_ends(self, axis: int) -> Floats:
        """(frames, 2): the mass of each along an axis, by the lever rule, which keeps its centre."""
        mass = self.on_frames[:, axis]
        far = self.x / self.frames.length[self.frame]
        return np.column_stack([self.by_frame(mass * (1 - far)), self.by_frame(mass * far)])

    def lumped(self) -> Floats:
        """(nodes, 6)."""
        nodal = self.on_nodes.copy()
        if len(self.frames):
            ends = self.frames.nodes.ravel()
            for axis in range(3):
                nodal[:, axis] += np.bincount(ends, self.at_frame_ends(axis).ravel(), len(nodal))
        if len(self.shells):
            nodal[:, :3] += self._of_shells(len(nodal))
        _refuse_negative("node", nodal)
        return np.maximum(nodal, 0)

    def _of_shells(self, nodes: int) -> Floats:
        """(nodes, 3)."""
        shells = self.shells
        corners = np.maximum(shells.nodes, 0).ravel()  # A triangle's missing corner, -1, has no share.
        of_shells = shells.lumped_mass()
        of_area_loads = self.on_shells[:, None] * shells.nodal_areas
        by_axis = [of_shells + acts * of_area_loads for acts in self.directions]
        return np.column_stack([np.bincount(corners, at_corners.ravel(), nodes) for at_corners in by_axis])

    def consistent(self, size: int) -> sparse.csr_array:
        frames, shells = self.frames, self.shells
        areal = shells.density * shells.thickness + self.on_shells
        if self.on_shells.any() and not self.directions.all():
            raise InputError(
                'Consistent mass from area loads acts in all directions; use dofs="ux uy uz" or lumped mass.'
            )
        members = frames.consistent_mass(self.frame, self.x, self.on_frames)
        _refuse_negative("node", self.on_nodes)
        _refuse_negative("frame", np.linalg.eigvalsh(members))
        _refuse_negative("shell", areal[:, None])
        return (
            diagonal(self.on_nodes, size)
            + assemble(frames.dofs, members.__getitem__, size)
            + assemble(shells.dofs, lambda batch: shells.consistent_mass(areal, batch), size)
        )


def _per_weight(data: ModelData) -> Floats:
    """(cases,): the mass that a unit upward load in each case counts as."""
    to_mass = np.zeros(len(data.cases))
    for case, factor in data.mass_factors.items():
        to_mass[data.cases.index(choice("load case in mass_from_loads:", case, data.cases))] = -factor / g
    return to_mass


def member_masses(data: ModelData, frames: Frames) -> MemberLoads:
    """Mass along the frames, from loads and from density, as loads whose components are the mass by direction."""
    heavy = np.flatnonzero(frames.line_mass)
    line = frames.line_mass[heavy, None] * np.ones(6)
    own = MemberLoads(heavy, 0 * heavy, 0.0 * heavy, frames.length[heavy], line, line)
    if not data.mass_factors:
        return own
    loads, directions = member_loads(data, frames, {}), np.isin(range(6), data.mass_dofs)
    first, last = ((_per_weight(data)[loads.case] * at[:, 2])[:, None] * directions for at in (loads.first, loads.last))
    return replace(loads, first=first, last=last) + own


def _along_frames(data: ModelData, frames: Frames) -> tuple[Ints, Floats, Floats]:
    """The same, as point masses."""
    if not (data.mass_factors or frames.line_mass.any()):
        return np.zeros(0, np.intp), np.zeros(0), np.zeros((0, 3))
    points = member_masses(data, frames).all_points(frames)
    return points.frame, points.x, points.load[:, :3]


def excess_mass(masses: Masses, places: Floats | None = None) -> Floats:
    """By frame: what lumping adds to a beam's inertia when one of its ends moves sideways past the other.

    A mass m at a share s of its length adds m·s·(1 − s) times the square of that motion, which gives a floor too much
    polar inertia. A model that says where its horizontal mass acts is taken at its word. Where frames are pieces of
    longer beams, ``places`` (frames, 2) has the s of their nodes.
    """
    horizontal = masses.on_frames[:, :2].min(axis=1) * masses.beams_carry_their_own
    share = masses.x / masses.frames.length[masses.frame]
    if places is not None:
        start, end = places[masses.frame].T
        share = start + share * (end - start)
    return masses.by_frame(horizontal * share * (1 - share))


def share_left(nodal: Floats, masses: Masses, ends: Ints) -> Floats:
    """The share of their horizontal mass that both ``ends`` (n, 2) keep, where torsion has made it ``nodal``."""
    original = masses.lumped()[ends, :2].max(axis=2)
    left = nodal[ends, :2].max(axis=2) / np.maximum(original, 1e-300)
    return np.minimum(left.min(axis=1), 1)


def without_round_off(rest: Floats, whole: Floats) -> Floats:
    """What is left of some masses. A trace of one would give a mode of its own."""
    return np.where(rest > 1e-10 * whole, rest, 0.0)


def diagonal(nodal: Floats, size: int) -> sparse.csr_array:
    """Values by node and DOF as a diagonal matrix over all DOFs."""
    dofs = np.flatnonzero(nodal)
    return sparse.csr_array((nodal.ravel()[dofs], dofs, np.searchsorted(dofs, np.arange(size + 1))), (size, size))


def _refuse_negative(kind: str, masses: Floats) -> None:
    for place in np.flatnonzero((masses < -_ROUND_OFF * np.abs(masses).max(initial=0)).any(axis=1)):
        raise InputError(
            f"{kind} {place} gets negative mass from an upward load in mass_from_loads. "
            "Weights point down: give them a negative fz or wz."
        )
