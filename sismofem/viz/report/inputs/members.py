"""Columns, beams and braces: their sections by mark, and where each is used."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import isclose
from typing import NamedTuple

import numpy as np

from ...._checks import joined, listing
from ...._table import Column, Table
from ....errors import Note, as_note
from ....fem.anatomy import declared
from ....fem.anatomy.member import Member, Span
from ....fem.data import Numbers
from ....fem.structure import Structure
from ....materials.material import Material
from ....materials.section import Section
from ..blocks import from_the_model
from ..places import Places, coordinates, length
from .materials import material_names
from .sections import direction_in_words, is_circle, is_rectangle, size_of, stiffness_in_words

ROLES = {
    declared.COLUMN: Note("Column"),
    declared.PIER: Note("Wall"),
    declared.BEAM: Note("Beam"),
    declared.COUPLING_BEAM: Note("Coupling beam"),
    declared.BRACE: Note("Brace"),
    declared.APPENDAGE: Note("Appendage"),
}
_MOST_PLACES = 30  # in one cell


class Kind(NamedTuple):
    """What the members of one mark share."""

    role: str
    section: Section
    material: Material
    bending: Numbers | None  # its two modifiers; None where they follow from each member's own bars
    turn: Note | None
    pins: Note | None


class Use(NamedTuple):
    member: Member
    span: Span
    modifiers: Numbers


def _turn(structure: Structure, span: Span) -> Note | None:
    """How its section lies, where that matters."""
    section, (_, y_axis, z_axis) = span.section, structure.frames.axes[span.frames[0]]
    if span.is_steep:
        angle = float(np.degrees(np.arctan2(z_axis[1], z_axis[0])))
        is_square = isclose(section.Iy, section.Iz) and round(angle, 2) % 90 == 0
        if is_circle(section) or is_square:
            return None
        return Note("h {direction}", direction=direction_in_words(angle))
    roll = round(float(np.degrees(np.arctan2(y_axis[2], z_axis[2]))), 2) % 180
    return Note("rolled by {angle:g}°", angle=round(roll, 2)) if roll else None


def _pins(span: Span) -> Note | None:
    at_start, at_end = span.pinned.any(axis=1)
    if at_start and at_end:
        return Note("pinned at both ends")
    if not (at_start or at_end):
        return None
    if span.is_steep:
        return Note("pinned at the foot") if at_start else Note("pinned at the head")
    return Note("pinned at the start") if at_start else Note("pinned at the end")


def place_and_storey(structure: Structure, member: Member) -> tuple[str, str]:
    """A generated name is a place and a storey. Any other name is kept whole."""
    fields = getattr(member.name, "fields", {})
    fields = getattr(fields.get("name"), "fields", fields)  # within a name that was numbered
    if "place" in fields and "storey" in fields:
        return fields["place"], str(fields["storey"])
    layout = structure.anatomy.layout
    if member.floor < 0:
        return member.name, ""
    storey = layout.storeys[layout.level[member.floor]].name
    ending = f", {storey}"  # as in the names that ETABS gives
    return member.name.removesuffix(ending) if member.name.endswith(ending) else member.name, storey


def where_used(structure: Structure, places: Places, members: Iterable[Member]) -> Iterator[tuple[str | None, str]]:
    """The storeys that have these members in the same places, and those places."""
    by_storey: dict[str, dict[str, None]] = defaultdict(dict)
    for member in members:
        place, storey = place_and_storey(structure, member)
        by_storey[storey][place] = None
    alike: dict[frozenset[str], list[str]] = defaultdict(list)
    for storey, names in by_storey.items():
        alike[frozenset(names)].append(storey)
    for storeys in alike.values():
        yield places.storeys(filter(None, storeys)), listing(map(as_note, by_storey[storeys[0]]), _MOST_PLACES)


def marked_kinds(structure: Structure) -> dict[str, tuple[Kind, list[Use]]]:
    """By mark. The frames that stand for a building's walls are left to the table of walls."""
    data = structure.data
    walls = {wall.name for wall in data.description.walls} if data.description else set()
    yielding = {frame for record in data.members for frame in record.frames}
    uses: dict[Kind, list[Use]] = defaultdict(list)
    for member in structure.anatomy.members:
        if member.role not in (declared.COLUMN, declared.BRACE) and place_and_storey(structure, member)[0] in walls:
            continue
        for span in member.spans:
            frame = span.frames[len(span.frames) // 2]
            modifiers = data.frames[frame].modifiers
            bending = None if yielding.intersection(span.frames) else modifiers[1:3]
            kind = Kind(member.role, span.section, span.material, bending, _turn(structure, span), _pins(span))
            uses[kind].append(Use(member, span, modifiers))
    order = [*ROLES, declared.UNKNOWN]
    kinds = sorted(uses, key=lambda kind: order.index(kind.role))
    return {f"T{n}": (kind, uses[kind]) for n, kind in enumerate(kinds, 1)}


def section_table(structure: Structure, places: Places) -> Table:
    columns = [
        Column("Mark"),
        Column("Member"),
        Column("Size", "b × h, m"),
        Column("Material"),
        Column("Stiffness, over the gross"),
        Column("Storeys"),
        Column("Places"),
    ]
    names, rows = material_names(structure), []
    for mark, (kind, uses) in marked_kinds(structure).items():
        size = joined(filter(None, [size_of(kind.section), kind.turn, kind.pins]))
        stiffness = stiffness_in_words([use.modifiers for use in uses])
        if kind.bending is None:
            stiffness = Note("From its bars and its load: {shares}", shares=stiffness)
        shared = [mark, ROLES.get(kind.role), size, names.get(kind.material), stiffness]
        for storeys, where in where_used(structure, places, (use.member for use in uses)):
            rows.append([*shared, storeys, where])
            shared = [mark, "", "", "", ""]
    note = Note("The depth h of a beam is upright. The annex on the model has the ends of every member.")
    return from_the_model(Table("Sections by mark", columns, rows, [note] * bool(rows)))


def property_table(structure: Structure) -> Table:
    marks: dict[Section, list[str]] = defaultdict(list)
    for mark, (kind, _) in marked_kinds(structure).items():
        marks[kind.section].append(mark)
    columns = [Column("Mark"), Column("A", "m²")]
    columns += [Column(name, "m⁴") for name in ("Iy", "Iz", "Iyz", "J")]
    columns += [Column("Shear area along b", "m²"), Column("Shear area along h", "m²"), Column("Corners (y; z)", "m")]
    rows = []
    for section, names in marks.items():
        rings = [] if is_rectangle(section) or is_circle(section) else [section.outline, *section.holes]
        corners = joined((listing(map(coordinates, ring), 40) for ring in rings), " / ")
        inertias = section.Iy, section.Iz, section.Iyz or None, section.J
        rows.append([listing(names, 8), section.A, *inertias, section.Asy, section.Asz, corners])
    notes = [Note("These are gross. The axis y runs along b, and z along h.")] * bool(rows)
    return from_the_model(Table("Properties of the sections", columns, rows, notes))


class Row(NamedTuple):
    """Of the table of every member."""

    place: str
    mark: str
    start: Numbers
    end: Numbers
    rigid_ends: str | None
    freed: str | None
    stiffness: str | None  # where it differs within its mark


def member_table(structure: Structure, places: Places) -> Table:
    """Every member. Those that lie over one another, in storeys of a building, share a row."""
    is_generated = structure.data.description is not None
    storeys: dict[Row, list[str]] = defaultdict(list)
    for mark, (kind, uses) in marked_kinds(structure).items():
        differ = kind.bending is not None and len({use.modifiers for use in uses}) > 1
        for member, span, modifiers in uses:
            place, storey = place_and_storey(structure, member)
            ends = structure.coordinates[span.ends].round(3)
            if is_generated and _follows_its_storey(structure, storey, *ends[:, 2]):
                ends = ends[:, :2]
            start, end = map(tuple, ends.tolist())
            rigid_ends, freed = _end_conditions(structure, span)
            stiffness = stiffness_in_words([modifiers]) if differ else None
            storeys[Row(place, mark, start, end, rigid_ends, freed, stiffness)].append(storey)

    columns = [Column("Member"), Column("Storeys"), Column("Mark"), Column("From", "m"), Column("To", "m")]
    columns += [Column("Rigid ends", "m"), Column("Freed at its ends"), Column("Stiffness, over the gross")]
    rows = []
    for row, names in storeys.items():
        where = as_note(row.place), places.storeys(filter(None, names))
        points = coordinates(row.start), coordinates(row.end)
        rows.append([*where, row.mark, *points, row.rigid_ends, row.freed, row.stiffness])
    note = Note("A member whose ends have no elevation lies in its floor, or fills the height of its storey.")
    return from_the_model(Table("Members and their ends", columns, rows, [note] * bool(rows and is_generated)))


def _follows_its_storey(structure: Structure, name: str, start: float, end: float) -> bool:
    """Whether the elevations of a member's ends are those of a beam or of a column of that storey."""
    for storey in structure.data.storeys:
        if storey.name == name and abs(end - storey.top) < 1e-3:
            return min(abs(start - storey.top), abs(start - storey.bottom)) < 1e-3
    return False


def _end_conditions(structure: Structure, span: Span) -> tuple[str | None, str | None]:
    """The rigid lengths, and the forces that are released, at its start and then at its end."""
    forces = ("N", "Vy", "Vz", "T", "My", "Mz")
    rigid, freed = [], []
    for end in (0, 1):
        frame = structure.data.frames[span.frames[-end]]
        own_end = end if span.forward[-end] else 1 - end
        rigid.append(frame.rigid_ends[own_end])
        freed.append(" ".join(forces[dof] for dof in frame.releases[own_end]))
    return (
        joined(map(length, rigid), " / ") if any(rigid) else None,
        " / ".join(each or "-" for each in freed) if any(freed) else None,
    )
