"""The mass of the beams under a horizontal earthquake, placed so that it does not matter how they were cut.

The modes are first found with each beam's mass at its ends. Where that spoils them they are found again: a beam that
rises or bows gets stations, and one that turns in plan gets back its true polar inertia.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from ..._types import Bools, Floats, Ints
from ...fem.anatomy.spanning import Stretches
from ...fem.assembly import assemble
from ...fem.mass import share_left
from ...fem.results.states import States
from ...fem.structure import Structure
from .lumping import Spoilt, spoilt_by_lumping
from .modes import Modes
from .system import System

_LEAST_LEFT = 0.7  # of the mass at the ends of a beam, of which its excess can be two thirds
_FINELY_CUT = 8  # A beam in this many frames has enough nodes to do without stations.
_UX, _UY, _UZ = range(3)
_NONE = np.zeros(0, np.intp)


def with_beam_mass_at_ends(system: System) -> System:
    """As if no beam had been cut. Only one that can bow sideways keeps the horizontal mass at its cuts."""
    nodal = _gathered(system.structure, _NONE)
    return system if nodal is None else system.with_mass(nodal)


def with_beam_mass_in_place(system: System, modes: Modes) -> System | None:
    """With the mass of the beams spread along them, or None if that would change little.

    ``modes`` are those of the system with that mass at their ends.
    """
    structure = system.structure
    spoilt = spoilt_by_lumping(structure, modes)
    if spoilt is None:
        return None
    spanning = structure.anatomy.spanning
    stretches = spanning.stretches
    spread = spoilt.rising | spoilt.bowing
    nodal = _gathered(structure, stretches.frames_of(spread))
    placed = system if nodal is None else system.with_mass(nodal)

    needs_stations = np.bincount(stretches.stretch) < _FINELY_CUT
    bowing = stretches.frames_of(spoilt.bowing & needs_stations)
    bowing = bowing[~spanning.held_sideways[bowing]]
    if len(beams := stretches.frames_of(spread & needs_stations)):
        placed = System(placed.structure.with_span_mass(beams, bowing), checked=system)
    if spoilt.turning.any():
        relief = _relief(structure, spoilt, bowing, placed.structure.size)
        placed = placed.with_mass_matrix(placed.structure.M - relief)
    return placed


def _gathered(structure: Structure, left_in_place: Ints) -> Floats | None:
    """(nodes, 6): the nodal masses, with that at the cuts of beams moved to their ends. None if there are no cuts.

    The frames ``left_in_place`` keep their vertical mass where it is.
    """
    spanning = structure.anatomy.spanning
    stretches = spanning.stretches
    if not structure.is_lumped or len(stretches.frames) == len(stretches.ends):
        return None
    nodal = structure.nodal_mass.copy()
    is_moved = ~np.isin(stretches.frames, left_in_place)
    _move_to_ends(nodal[:, _UZ], structure, stretches, is_moved)
    if structure.masses.beams_carry_their_own:
        in_plan = spanning.stretches_in_plan
        for axis in (_UX, _UY):
            _move_to_ends(nodal[:, axis], structure, in_plan, np.ones(len(in_plan.frames), bool))
    return nodal


def _move_to_ends(mass: Floats, structure: Structure, stretches: Stretches, is_moved: Bools) -> None:
    """Of the ``mass`` by node, move that at the cuts of some frames to the ends of their stretches."""
    nodes = structure.frames.nodes[stretches.frames[is_moved]].ravel()
    ends = stretches.ends[stretches.stretch[is_moved]].repeat(2, axis=0)
    places = stretches.places[is_moved].ravel()
    at_cuts = np.flatnonzero((nodes != ends[:, 0]) & (nodes != ends[:, 1]))
    cuts, first_seen = np.unique(nodes[at_cuts], return_index=True)
    each = at_cuts[first_seen]
    far = places[each]
    np.add.at(mass, ends[each], mass[cuts, None] * np.column_stack([1 - far, far]))
    mass[cuts] = 0


def _relief(structure: Structure, spoilt: Spoilt, with_stations: Ints, size: int) -> sparse.csr_array:
    """The mass matrix of what lumping adds as one end of a beam moves horizontally past the other."""
    spanning = structure.anatomy.spanning
    in_plan = spanning.stretches_in_plan
    is_relieved = np.zeros(len(structure.frames))
    is_relieved[spanning.stretches.frames_of(spoilt.turning)] = 1
    is_relieved[with_stations] = 0
    excess = in_plan.excess_mass(structure.masses) * (in_plan.totals(is_relieved) > 0)
    # Accidental torsion may have taken mass from a beam's ends, and what is left must not become negative.
    left = share_left(structure.nodal_mass, structure.masses, in_plan.ends)
    excess *= np.minimum(left / _LEAST_LEFT, 1)

    dofs = np.vstack([6 * in_plan.ends + _UX, 6 * in_plan.ends + _UY])
    blocks = np.tile(excess, 2)[:, None, None] * [[1, -1], [-1, 1]]
    return assemble(dofs, blocks.__getitem__, size)


class CondensedModes(Modes):
    """Modes found with the mass of the beams moved, as modes of the structure that the user made."""

    def __init__(self, whole: Modes, system: System) -> None:
        vars(self).update({name: value for name, value in vars(whole).items() if name != "states"})
        self._whole, self.system, self.structure = whole, system, system.structure
        self._shapes = whole._shapes[: system.K.shape[0]]

    def first(self, n: int) -> Modes:
        return CondensedModes(self._whole.first(n), self.system)

    @cached_property
    def states(self) -> States:
        return self._condensed(self._whole.states)

    def missing_mass(self, acceleration: Floats) -> States:
        return self._condensed(self._whole.missing_mass(acceleration))

    def _condensed(self, states: States) -> States:
        plain = states.condensed
        return States(self.structure, plain.u, plain.loads, span_forces=plain.span_forces)
