"""A check of the members that have zones only at their ends, under loads that ``as_built`` may not have foreseen."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...._checks import listing
from ...._types import Bools, Floats, Ints
from ....errors import Note, warn
from ....fem.results.states import States
from ....fem.structure import Structure
from ....materials.reinforced.cage import Cage
from ....materials.reinforced.first_yield import first_yield

_OVER = 1.3  # times the moment at first yield
_BULGE = 0.2  # of the moment: a larger part from the loads along a span is not limited by its ends
_NEGLIGIBLE = 0.05  # of As·fy·h


def span_notes(states: States) -> list[tuple[Note, ...]]:
    """For each state, of the moments half way between the faces."""
    structure = states.structure
    records = structure.members.records
    plain = np.flatnonzero([len(record.zones) == 2 for record in records])
    if not len(plain):
        return [()] * len(states)
    notes: list[tuple[Note, ...]] = []
    for is_overloaded in _overloaded_spans(states, plain):
        names = [structure.describe_member(member) for member in plain[is_overloaded].tolist()]
        notes.append((warn(_overloaded(listing(names, 4))),) if names else ())
    return notes


def _overloaded_spans(states: States, plain: Ints) -> Bools:
    """(states, those members)."""
    structure, members = states.structure, states.structure.members
    frames, at = map(np.array, zip(*(_middle(structure, member) for member in plain), strict=True))
    forces = states.frame_forces(at, frames)
    compression = np.where(members.beam[plain], 0.0, -forces[:, :, 0])
    moments = forces[:, :, 4:]

    # A moment that only runs straight from one end to the other is the zones' to limit.
    first, last = (states.frame_forces(members.at[zones], members.frame[zones]) for zones in members.ends[plain].T)
    straight = (first[:, :, 4:] + last[:, :, 4:]) / 2
    bulges = np.abs(moments - straight) > _BULGE * np.abs(moments)

    exceeded = np.zeros(moments.shape, dtype=bool)
    for cage, rows in _by_cage(structure, plain, frames):
        if bulges[:, rows].any():
            exceeded[:, rows] = _exceeds(cage, moments[:, rows], compression[:, rows])
    return np.any(exceeded & bulges, axis=2)


def _by_cage(structure: Structure, plain: Ints, frames: Ints) -> Iterator[tuple[Cage, list[int]]]:
    alike = defaultdict(list)
    for row, (member, frame) in enumerate(zip(plain, frames, strict=True)):
        section = structure.data.frames[frame].section
        detailing = structure.members.records[member].detailing
        alike[section, detailing, bool(structure.anatomy.yields_as_wall[frame])].append(row)
    for (section, detailing, is_wall), rows in alike.items():
        yield Cage(section, detailing, wall=is_wall), rows


def _exceeds(cage: Cage, moments: Floats, compression: Floats) -> Bools:
    """``moments`` are (states, members, 2 axes)."""
    steel_force = cage.detailing.steel_area * cage.detailing.fy
    negligible = _NEGLIGIBLE * steel_force * cage.shape.extent[::-1]
    matters = np.any(np.abs(moments) >= negligible, axis=(1, 2))
    exceeded = np.zeros(moments.shape, dtype=bool)
    if matters.any():
        loads, load_of = np.unique(compression[matters].ravel(), return_inverse=True)
        by_sense = first_yield(cage, loads).moment[load_of].reshape(*moments[matters].shape, 2)
        strength = np.where(moments[matters] > 0, by_sense[..., 0], by_sense[..., 1])
        exceeded[matters] = np.abs(moments[matters]) > _OVER * strength
    return exceeded


def is_of_span(note: str) -> bool:
    """Whether a warning is that of ``span_notes``."""
    return isinstance(note, Note) and note.template == _overloaded("").template


def _overloaded(members: str) -> Note:
    return Note(
        "The span of {members} bends beyond its strength where it cannot yield. "
        "Give as_built these loads as its gravity.",
        members=members,
    )


def _middle(structure: Structure, member: int) -> tuple[int, float]:
    """The frame there, and the fraction of its length."""
    members, frames, xyz = structure.members, structure.frames, structure.coordinates
    zone = members.ends[member, 0]
    i, j = xyz[frames.nodes[members.frame[zone]]]
    first_face = i + members.at[zone] * (j - i)
    middle = first_face + members.direction[member] * members.length[member] / 2
    pieces = list(members.records[member].frames)
    from_starts = middle - xyz[frames.nodes[pieces, 0]]
    fractions = np.sum(from_starts * frames.axes[pieces, 0], axis=1) / frames.length[pieces]
    piece = int(np.abs(fractions - 0.5).argmin())
    return pieces[piece], float(np.clip(fractions[piece], 0, 1))
