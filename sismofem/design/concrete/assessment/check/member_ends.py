"""Chord rotation and shear at the ends of members, through the steps of one run.

Arrays are (steps, members, 2 ends, 2 axes, 2 senses), or broadcast to that.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats
from .....codes.en1998_1 import beside_infills, ductile_columns
from .....elements.yielding_members import Members
from .....fem.anatomy.panels import panels_of
from .....fem.structure import Structure
from .....materials.laws.masonry_strut import MasonryStrut
from .....solvers.nonlinear.members.bearing_links import Contact, infill_contacts
from .....solvers.nonlinear.members.results import FORCES, ROTATIONS, THRUSTS
from .capacities import AtYield, Capacities
from .figures import Figures

YIELD, ULTIMATE, SHEAR, INFILL = range(4)
_BENT = 0.25  # of its yield moment; an end that never carries so much only turns with its joint, as at a pin
_GRAZING = 1e-3  # of a strut's force: a smaller share across an axis does not push that way
_LEAST_STRENGTH = 1e-9


class EndForces:
    """Some steps of what a run reads at the ends of members. Pairs are for bending about y and about z."""

    def __init__(self, readings: Floats) -> None:
        self.rotations = readings[..., ROTATIONS]
        self.forces = readings[..., FORCES]
        self.compression = -self.forces[..., 0]
        self.shears = np.abs(self.forces[..., [2, 1]])  # Vz goes with My
        self.moments = _by_sense(self.forces[..., 3:])
        self.thrusts = np.abs(np.flip(readings[..., THRUSTS], axis=-1))  # of infills; empty without any


def _by_sense(values: Floats) -> Floats:
    return np.stack([values, -values], axis=-1)


class Bounds(NamedTuple):
    """What the geometry sets for the ends of members, whatever the run."""

    longest_span: Floats
    contact: Floats
    most_thrust: Floats

    @classmethod
    def of(cls, capacities: Capacities) -> Bounds:
        contacts = list(infill_contacts(capacities.structure))
        return cls(
            longest_span=_longest_spans(capacities),
            contact=_contact_lengths(capacities, contacts),
            most_thrust=_panel_strengths(capacities, contacts),
        )


class MemberChecks:
    """It is given the steps in order, and remembers the ductility that they reached."""

    def __init__(self, capacities: Capacities, bounds: Bounds, every_step: Iterable[EndForces]) -> None:
        self._capacities, self._bounds = capacities, bounds
        self._span, self._is_bent = _shear_spans(capacities, bounds.longest_span, every_step)
        members, length = capacities.structure.members, capacities.length
        self._ductility = np.zeros((len(members), 2))
        # A moment goes with a chord rotation of its own sign at a frame's far end, and of the other at its near end.
        is_forward = members.sense[members.ends] > 0
        self._is_far_end = (is_forward == np.array([False, True]))[:, :, None]
        # The chord of a wall runs on past its storey, to the point of contraflexure. This is for a unit curvature.
        beyond = self._span / 3 - length / 2 + length**2 / (6 * self._span)
        self._chord_beyond = np.where(self._span > length, beyond, 0)

    def figures(self, ends: EndForces) -> list[Figures]:
        """By kind of check. The last is left out where there are no infills."""
        capacities = self._capacities
        span = self._span
        first = capacities.at_yield(ends.compression)
        yielding = capacities.yield_rotation(first, span)
        ultimate = capacities.ultimate_rotation(first, span, yielding)
        turned = self._chord_rotations(ends, first, yielding)
        given = {"compression": ends.compression, "span": np.broadcast_to(span, turned.shape)}
        at_yield = _combined(turned, yielding, given)

        reached_so_far = np.maximum.accumulate(at_yield.ratio)
        ductility = np.maximum(reached_so_far, self._ductility)
        self._ductility = ductility[-1]
        is_positive = ends.moments[..., :1] >= 0
        in_its_sense = np.concatenate([is_positive, ~is_positive], axis=-1)
        shears = ends.shears[..., None] * in_its_sense
        in_shear = self._in_shear(ends, first, shears, span, ductility)

        at_ultimate = _combined(turned, ultimate, given)
        found = [at_yield, at_ultimate, in_shear]
        if ends.thrusts.size:
            found.append(self._beside_infills(ends, first, ductility))
        return found

    def _chord_rotations(self, ends: EndForces, first: AtYield, yielding: Floats) -> Floats:
        moment_share = np.maximum(ends.moments, 0) / first.moment
        with_moment = np.where(self._is_far_end, ends.rotations, -ends.rotations)
        of_member = np.maximum(_by_sense(with_moment), 0) * self._is_bent
        turned = of_member + self._chord_beyond * first.curvature * np.minimum(moment_share, 1)
        return np.maximum(turned, yielding * moment_share)  # Gravity bends a beam's end without turning its chord.

    def _beside_infills(self, ends: EndForces, first: AtYield, ductility: Floats) -> Figures:
        """EN 1998-1, 5.9(4): the strut's thrust, unless the length that it bears on yields at both ends first."""
        capacities, contact = self._capacities, self._bounds.contact
        # The table of moments has strengths over the confidence factor, which is unsafe in a demand.
        moment = ductile_columns.overstrength(high=False) * capacities.confidence * first.moment
        hinging = beside_infills.shear_over(contact, moment.mean(axis=-1, keepdims=True))
        thrust = np.minimum(ends.thrusts, self._bounds.most_thrust)
        demand = np.minimum(thrust[..., None], hinging)
        return self._in_shear(ends, first, demand, contact / 2, ductility)

    def _in_shear(self, ends: EndForces, first: AtYield, demand: Floats, span: Floats, ductility: Floats) -> Figures:
        strength = self._capacities.shear(first, span, ductility[..., None, None])
        given = {
            "compression": ends.compression,
            "ductility": ductility,
            "span": np.broadcast_to(span, strength.shape),
            "slenderness": np.broadcast_to(self._capacities.column_slenderness(span), strength.shape),
        }
        return _combined(np.broadcast_to(demand, strength.shape), strength, given)


def _combined(demand: Floats, capacity: Floats, terms: dict[str, Floats]) -> Figures:
    capacity = np.maximum(capacity, _LEAST_STRENGTH)
    demands = {"resultant": _both_axes(demand), "each": demand}
    return Figures(_both_axes(demand / capacity), demands, terms | {"capacity": capacity})


def _both_axes(values: Floats) -> Floats:
    """The worse sense about each axis. The two axes add as squares."""
    larger = np.maximum(values[..., 0], values[..., 1])
    return np.sqrt(larger[..., 0] ** 2 + larger[..., 1] ** 2)


def _shares(members: Members, contact: Contact) -> Floats:
    """Of a strut's force, the shears that go with bending about y and about z."""
    _, y_axis, z_axis = members.axes[members.ends[contact.member, contact.end]]
    return np.array([z_axis, y_axis]) @ contact.push


def _contact_lengths(capacities: Capacities, contacts: list[Contact]) -> Floats:
    """lc of each end and axis: the least of the panels that bear on it, and at most the column's clear length."""
    members = capacities.structure.members
    lengths = np.broadcast_to(capacities.length, capacities.terms.h.shape).copy()
    for contact in contacts:
        diagonal = np.hypot(contact.span, members.length[contact.member])
        length = beside_infills.contact_length(diagonal, contact.span / diagonal)
        at_end = lengths[contact.member, contact.end]
        is_pushed = np.abs(_shares(members, contact)) > _GRAZING
        at_end[is_pushed] = np.minimum(at_end[is_pushed], length)
    return lengths


def _panel_strengths(capacities: Capacities, contacts: list[Contact]) -> Floats:
    """(members, 2 ends, 2 axes): the most that the panels on either side can push with.

    The two pairs of struts of an offset panel add up to more than its strength, so only the strongest counts.
    """
    structure = capacities.structure
    by_panel: dict[tuple[int, int, int], list[Floats]] = defaultdict(list)
    panels = _panel_labels(structure, contacts)
    for contact, panel in zip(contacts, panels, strict=True):
        law = structure.links.laws[contact.link]
        strength = law.strength if isinstance(law, MasonryStrut) else np.inf
        shares = _by_sense(_shares(structure.members, contact))
        strength_if_pushing = np.where(shares > 0, strength, 0)
        thrust = strength_if_pushing * np.abs(shares)
        by_panel[contact.member, contact.end, panel].append(thrust)

    by_side = np.zeros(capacities.terms.h.shape)
    for (member, end, _), thrusts in by_panel.items():
        by_side[member, end] += np.max(thrusts, axis=0)
    return by_side.max(axis=-1)


def _panel_labels(structure: Structure, contacts: list[Contact]) -> list[int]:
    if not contacts:
        return []
    nodes = structure.links.nodes[[contact.link for contact in contacts]]
    return panels_of(structure.anatomy.xyz[nodes]).tolist()


def _shear_spans(capacities: Capacities, longest: Floats, every_step: Iterable[EndForces]) -> tuple[Floats, Bools]:
    """LV = M/V at the largest moment of each sense, and whether that moment bends the end at all."""
    moment = shear = np.zeros(capacities.terms.h.shape)
    under_gravity = None
    for ends in every_step:
        if under_gravity is None:
            under_gravity = capacities.at_yield(ends.compression[:1])
        step = ends.moments.argmax(axis=0)[None]
        largest = np.take_along_axis(ends.moments, step, axis=0)[0]
        with_it = np.take_along_axis(ends.shears[..., None], step, axis=0)[0]
        shear = np.where(largest > moment, with_it, shear)
        moment = np.maximum(largest, moment)
    assert under_gravity is not None
    is_bent = moment >= _BENT * under_gravity.moment[0]
    half_length = capacities.length / 2
    shortest = np.minimum(capacities.terms.h, half_length)
    moment_over_shear = moment / np.maximum(shear, 1e-9)
    span = np.clip(moment_over_shear, shortest, longest)
    return np.where(is_bent, span, half_length), is_bent


def _longest_spans(capacities: Capacities) -> Floats:
    """A member's length, or more in a wall, and in a column that runs past a beam which does not hold it that way."""
    structure = capacities.structure
    anatomy, members = structure.anatomy, structure.members
    free = {frame: span.clear_lengths for member in anatomy.members for span in member.spans for frame in span.frames}
    first_frames = members.frame[members.ends[:, 0]]
    clear_lengths = np.array([free[frame] for frame in first_frames.tolist()]) * anatomy.upright[first_frames, None]
    longest = np.maximum(capacities.length, clear_lengths[:, None, :, None])
    height = np.ptp(anatomy.xyz[~anatomy.wiring.hanging_nodes, 2])
    return np.where(capacities.terms.wall > 0, np.maximum(longest, height), longest)
