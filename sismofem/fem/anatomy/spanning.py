"""The frames that carry their own mass by bending, and the stretches that they make however they were cut."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Floats, Ints
from ..frozen import Frozen
from ..mass import Masses, excess_mass
from .declared import PIER, Roles
from .labels import components, marked, sides_of
from .meetings import shell_corners
from .thresholds import LEAST_SLAB_BAY, PLUMB
from .wiring import Wiring, in_line, run_ends


class Stretches(NamedTuple):
    """Straight lengths of beam, each of one frame or of several."""

    frames: Ints
    stretch: Ints  # that of each of those frames
    ends: Ints  # (stretches, 2): nodes
    chords: Floats  # (stretches, 3): from the first end to the second
    places: Floats  # (frames, 2): of each frame's nodes, as fractions of its stretch

    def totals(self, by_frame: Floats) -> Floats:
        """By stretch, from values for all the frames of the structure."""
        return np.bincount(self.stretch, by_frame[self.frames], len(self.ends)).astype(float)

    def excess_mass(self, masses: Masses) -> Floats:
        """By stretch, as ``excess_mass`` is by frame."""
        places = np.zeros((len(masses.frames), 2))
        places[self.frames] = self.places
        return self.totals(excess_mass(masses, places))

    def frames_of(self, stretches: Bools) -> Ints:
        return self.frames[stretches[self.stretch]]


class Spanning:
    def __init__(self, structure: Frozen, wiring: Wiring, upright: Bools, shell_roles: Roles) -> None:
        self._structure = structure
        self._wiring = wiring
        self._is_wall = shell_roles == PIER
        self._corners = shell_corners(structure)
        steepness = np.abs(structure.frames.axes[:, 0, 2])
        self._stands = upright | (steepness > PLUMB)

    @cached_property
    def frames(self) -> Ints:
        """Those that bend under their weight between their nodes: not columns, bars, or the edges of a mesh."""
        is_propped = self._propped[self._structure.frames.nodes].all(axis=1)
        in_mesh = self._along_shells & ~is_propped
        return np.flatnonzero(~self._stands & ~in_mesh & ~self._bars())

    @cached_property
    def stretches(self) -> Stretches:
        """Those frames, joined wherever they were merely cut."""
        return self._joined(self._cuts)

    @cached_property
    def stretches_in_plan(self) -> Stretches:
        """The same, but joined only where a floor holds them. Any other beam can bow sideways at its cuts."""
        is_held = self.held_sideways[self._cuts // 2].all(axis=1)
        return self.stretches if is_held.all() else self._joined(self._cuts[is_held])

    @cached_property
    def held_sideways(self) -> Bools:
        """By frame: it lies in a rigid floor or along a shell, and so does not bow in plan."""
        stretches = self.stretches
        held = self._along_shells | self._in_one_floor(self._structure.frames.nodes)
        held[stretches.frames_of(self._in_one_floor(stretches.ends))] = True
        return held

    def unmeshed_bays(self) -> Bools:
        """By shell: it is a bay of slab with no node between its supports."""
        is_propped = self._propped[self._corners].all(axis=1)
        area = self._structure.shells.nodal_areas.sum(axis=1)
        return is_propped & ~self._is_wall & (area > LEAST_SLAB_BAY)

    @cached_property
    def _propped(self) -> Bools:
        """The nodes that a support, a column or a wall holds up."""
        propped = self._structure.fixed[:, 2].copy()
        propped[self._structure.frames.nodes[self._stands & ~self._wiring.idle]] = True
        propped[self._corners[self._is_wall]] = True
        return propped

    @cached_property
    def _along_shells(self) -> Bools:
        key = np.array([len(self._structure.coordinates), 1])
        sides = np.sort(sides_of(self._corners)) @ key
        chords = np.sort(self._structure.frames.nodes) @ key
        return np.isin(chords, sides)

    def _bars(self) -> Bools:
        """A section with I = 0 has the stand-in EI = EA·L²."""
        frames = self._structure.frames
        stand_in = frames.beams.EA * frames.length**2
        level = 1 - frames.axes[:, 0, 2] ** 2
        return np.isclose(rigidity_towards(self._structure, frames.axes[:, :, 2]), level * stand_in, rtol=1e-9, atol=0)

    def _in_one_floor(self, ends: Ints) -> Bools:
        floor = np.full(len(self._structure.coordinates), -1)
        for number, nodes in enumerate(self._structure.data.diaphragms):
            floor[list(nodes)] = number
        first, last = floor[ends].T
        return (first == last) & (first >= 0)

    @cached_property
    def _cuts(self) -> Ints:
        """(cuts, 2): the frame ends that go on from each other, with no hinge, load or other member between them."""
        frames, wiring = self._structure.frames, self._wiring
        size = len(self._structure.coordinates)
        meeting = np.bincount(frames.nodes[~wiring.idle].ravel(), minlength=size)
        is_released = frames.released.reshape(-1, 2, 6).any(axis=2)
        is_cut = (meeting == 2) & wiring.bare_nodes & ~marked(size, frames.nodes[is_released])
        spans = marked(len(frames), self.frames) & ~wiring.idle
        usable = is_cut[frames.nodes] & spans[:, None]
        return in_line(self._structure, usable.ravel())

    def _joined(self, cuts: Ints) -> Stretches:
        xyz, frames = self._structure.coordinates, self.frames
        labels = components(len(self._structure.frames), cuts // 2)
        _, first_pieces, stretch = np.unique(labels[frames], return_index=True, return_inverse=True)
        nodes = self._structure.frames.nodes[frames]
        ends = run_ends(nodes, stretch)[first_pieces]
        starts = xyz[ends[:, 0]]
        chords = xyz[ends[:, 1]] - starts
        distances = np.linalg.norm(xyz[nodes] - starts[stretch, None], axis=2)
        lengths = np.linalg.norm(chords, axis=1)
        return Stretches(frames, stretch, ends, chords, places=distances / lengths[stretch, None])


def rigidity_towards(structure: Frozen, directions: Floats) -> Floats:
    """By frame: its EI for bending towards a direction, which is given in its own axes."""
    along_y, along_z = directions[:, 1], directions[:, 2]
    rigidity = structure.frames.beams.EI
    return along_y**2 * rigidity[:, 0, 0] + along_z**2 * rigidity[:, 1, 1]
