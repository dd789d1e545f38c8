"""Columns, beams and braces: their sections by mark, and where each is used."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import atan2, degrees, isclose
from typing import NamedTuple

from ...._checks import joined, listing
from ...._table import Column, Table
from ....errors import Note, as_note
from ....fem.anatomy import declared
from ....fem.anatomy.member import Member, Span
from ....fem.data import Numbers
from ....fem.structure import Structure
from ....materials.material import Material
from ....materials.section import Section
from ..blocks import Row, table_of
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
    section = span.section
    _, y_axis, z_axis = structure.frames.axes[span.frames[0]]
    if not span.is_steep:
        roll = _degrees(y_axis[2], z_axis[2]) % 180
        return Note("rolled by {angle:g}°", angle=round(roll, 2)) if roll else None
    angle = _degrees(z_axis[1], z_axis[0])
    is_square = isclose(section.Iy, section.Iz) and angle % 90 == 0
    if is_square or is_circle(section):
        return None
    return Note("h {direction}", direction=direction_in_words(angle))


def _pins(span: Span) -> Note | None:
    at_start, at_end = map(any, span.pinned)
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


def _degrees(rise: float, run: float) -> float:
    return round(degrees(atan2(rise, run)), 2)


def where_used(structure: Structure, places: Places, members: Iterable[Member]) -> Iterator[Row]:
    """The storeys that have these members in the same places, and those places."""
    by_storey: dict[str, dict[Note, None]] = defaultdict(dict)
    for member in members:
        place, storey = place_and_storey(structure, member)
        by_storey[storey][as_note(place)] = None
    alike: dict[frozenset[str], list[str]] = defaultdict(list)
    for storey, names in by_storey.items():
        alike[frozenset(names)].append(storey)
    for storeys in alike.values():
        yield {
            Column("Storeys"): places.storeys(storeys),
            Column("Places"): listing(by_storey[storeys[0]], _MOST_PLACES),
        }


def marked_kinds(structure: Structure) -> dict[str, tuple[Kind, list[Use]]]:
    """By mark."""
    data = structure.data
    yielding = {frame for record in data.members for frame in record.frames}
    uses: dict[Kind, list[Use]] = defaultdict(list)
    for member in _listed_members(structure):
        for span in member.spans:
            middle = span.frames[len(span.frames) // 2]
            modifiers = data.frames[middle].modifiers
            kind = Kind(
                role=member.role,
                section=span.section,
                material=span.material,
                bending=None if yielding.intersection(span.frames) else modifiers[1:3],
                turn=_turn(structure, span),
                pins=_pins(span),
            )
            uses[kind].append(Use(member, span, modifiers))
    order = [*ROLES, declared.UNKNOWN]
    kinds = sorted(uses, key=lambda kind: order.index(kind.role))
    return {f"T{n}": (kind, uses[kind]) for n, kind in enumerate(kinds, 1)}


def section_table(structure: Structure, places: Places) -> Table:
    materials = material_names(structure)
    rows = []
    for mark, (kind, uses) in marked_kinds(structure).items():
        shape = filter(None, [size_of(kind.section), kind.turn, kind.pins])
        stiffness = stiffness_in_words([use.modifiers for use in uses])
        if kind.bending is None:
            stiffness = Note("From its bars and its load: {shares}", shares=stiffness)
        described = {
            Column("Member"): ROLES.get(kind.role),
            Column("Size", "b × h, m"): joined(shape),
            Column("Material"): materials.get(kind.material),
            Column("Stiffness, over the gross"): stiffness,
        }
        members = [use.member for use in uses]
        for where in where_used(structure, places, members):
            rows.append({Column("Mark"): mark} | described | where)
            described = dict.fromkeys(described, "")  # It is said once for each mark.
    note = Note("The depth h of a beam is upright. The annex on the model has the ends of every member.")
    return table_of(Note("Sections by mark"), rows, note)


def property_table(structure: Structure) -> Table:
    marks: dict[Section, list[str]] = defaultdict(list)
    for mark, (kind, _) in marked_kinds(structure).items():
        marks[kind.section].append(mark)
    rows = []
    for section, names in marks.items():
        row = {
            Column("Mark"): listing(names, 8),
            Column("A", "m²"): section.A,
            Column("Iy", "m⁴"): section.Iy,
            Column("Iz", "m⁴"): section.Iz,
            Column("Iyz", "m⁴"): section.Iyz or None,
            Column("J", "m⁴"): section.J,
            Column("Shear area along b", "m²"): section.Asy,
            Column("Shear area along h", "m²"): section.Asz,
            Column("Corners (y; z)", "m"): _corners(section),
        }
        rows.append(row)
    note = Note("These are gross. The axis y runs along b, and z along h.")
    return table_of(Note("Properties of the sections"), rows, note)


def _corners(section: Section) -> str | None:
    if is_rectangle(section) or is_circle(section):
        return None
    rings = [listing(map(coordinates, ring), 40) for ring in (section.outline, *section.holes)]
    return joined(rings, " / ")


class Placed(NamedTuple):
    """A row of the table of every member."""

    place: str
    mark: str
    start: Numbers
    end: Numbers
    rigid_ends: str | None
    freed: str | None
    stiffness: str | None  # where it differs within its mark


def member_table(structure: Structure, places: Places) -> Table:
    """Every member. Those that lie over one another, in storeys of a building, share a row."""
    storeys: dict[Placed, list[str]] = defaultdict(list)
    for placed, storey in _placed_members(structure):
        storeys[placed].append(storey)
    rows = []
    for placed, names in storeys.items():
        row = {
            Column("Member"): as_note(placed.place),
            Column("Storeys"): places.storeys(names),
            Column("Mark"): placed.mark,
            Column("From", "m"): coordinates(placed.start),
            Column("To", "m"): coordinates(placed.end),
            Column("Rigid ends", "m"): placed.rigid_ends,
            Column("Freed at its ends"): placed.freed,
            Column("Stiffness, over the gross"): placed.stiffness,
        }
        rows.append(row)
    note = Note("A member whose ends have no elevation lies in its floor, or fills the height of its storey.")
    return table_of(Note("Members and their ends"), rows, note)


def _placed_members(structure: Structure) -> Iterator[tuple[Placed, str]]:
    """Each span, with its storey."""
    is_generated = structure.data.description is not None
    for mark, (kind, uses) in marked_kinds(structure).items():
        stiffnesses = {use.modifiers for use in uses}
        differ = kind.bending is not None and len(stiffnesses) > 1
        for member, span, modifiers in uses:
            place, storey = place_and_storey(structure, member)
            start, end = structure.coordinates[span.ends].round(3).tolist()
            if is_generated and _follows_its_storey(structure, storey, start[2], end[2]):
                start, end = start[:2], end[:2]
            rigid_ends, freed = _end_conditions(structure, span)
            placed = Placed(
                place=place,
                mark=mark,
                start=tuple(start),
                end=tuple(end),
                rigid_ends=rigid_ends,
                freed=freed,
                stiffness=stiffness_in_words([modifiers]) if differ else None,
            )
            yield placed, storey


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


def _listed_members(structure: Structure) -> Iterator[Member]:
    """The frames that stand for a building's walls are left to the table of walls."""
    description = structure.data.description
    walls = {wall.name for wall in description.walls} if description else set()
    for member in structure.anatomy.members:
        place, _ = place_and_storey(structure, member)
        if place not in walls or member.role in (declared.COLUMN, declared.BRACE):
            yield member
