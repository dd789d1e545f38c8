"""Columns, beams and braces: their sections by mark, and where each is used."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import isclose, pi
from typing import NamedTuple

import numpy as np

from ...._checks import joined, listing
from ...._table import Column, Table
from ....errors import Note
from ....fem.anatomy import declared
from ....fem.anatomy.member import Member, Span
from ....fem.data import Numbers
from ....fem.structure import Structure
from ....materials.material import Material
from ....materials.section import Section
from ..blocks import from_the_model
from ..places import Places, coordinates, length
from .materials import material_names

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
    modifiers: Numbers | None  # None where they follow from each member's own bars
    turn: Note | None
    pins: Note | None


class Use(NamedTuple):
    member: Member
    span: Span


def is_rectangle(section: Section) -> bool:
    return len(section.outline) == 4 and isclose(float(np.ptp(section.outline, axis=0).prod()), section.A, rel_tol=1e-6)


def is_circle(section: Section) -> bool:
    if len(section.outline) < 16:
        return False
    diameter = np.ptp(section.outline, axis=0).max()
    return isclose(pi * diameter**2 / 4, section.A, rel_tol=1e-6)


def size_of(section: Section) -> Note:
    if not section.outline:
        return Note("area {area:.4g} m²", area=section.A)
    b, h = np.ptp(section.outline, axis=0)
    if is_circle(section):
        return Note("Ø {d}", d=length(h))
    size = Note("{b} × {h}", b=length(b), h=length(h))
    return size if is_rectangle(section) else Note("shape within {size}", size=size)


def shares_in_words(shares: dict[Note, float]) -> str:
    """Of the gross stiffness. Those that are whole are left unsaid."""
    parts = [Note("{what} {share:.4g} %", what=what, share=100 * share) for what, share in shares.items() if share != 1]
    return joined(parts, "; ") or Note("gross")


def stiffness_in_words(modifiers: Numbers) -> str:
    area, about_y, about_z, torsion, shear_y, shear_z, mass = modifiers
    shares = {Note("bending"): about_y}
    if about_y != about_z:
        shares = {Note("bending in the plane of h"): about_y, Note("bending in the plane of b"): about_z}
    if shear_y == shear_z:
        shares[Note("shear")] = shear_z
    else:
        shares |= {Note("shear along h"): shear_z, Note("shear along b"): shear_y}
    return shares_in_words(shares | {Note("axial"): area, Note("torsion"): torsion, Note("own weight"): mass})


def direction_in_words(degrees: float) -> Note:
    angle = round(degrees, 2) % 180
    if angle in (0, 90):
        return Note("along {axis}", axis="Y" if angle else "X")
    return Note("at {angle:g}° from X", angle=round(angle, 2))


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
    return member.name, layout.storeys[layout.level[member.floor]].name if member.floor >= 0 else ""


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
        yield places.storeys(filter(None, storeys)), listing(by_storey[storeys[0]], _MOST_PLACES)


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
            modifiers = None if yielding.intersection(span.frames) else data.frames[frame].modifiers
            kind = Kind(member.role, span.section, span.material, modifiers, _turn(structure, span), _pins(span))
            uses[kind].append(Use(member, span))
    order = [*ROLES, declared.UNKNOWN]
    kinds = sorted(uses, key=lambda kind: order.index(kind.role))
    return {f"T{n}": (kind, uses[kind]) for n, kind in enumerate(kinds, 1)}


def _cracked_by_its_bars(structure: Structure, uses: Sequence[Use]) -> str:
    modifiers = np.array([structure.data.frames[use.span.frames[0]].modifiers for use in uses])
    shares, torsion = 100 * modifiers[:, 1:3], modifiers[:, 3].max()
    bending = Note("bending {least:.0f} to {most:.0f} %, from its bars and load", least=shares.min(), most=shares.max())
    return joined([bending, shares_in_words({Note("torsion"): torsion})], "; ")


def section_table(structure: Structure, places: Places) -> Table:
    columns = [
        Column("Mark"),
        Column("Member"),
        Column("Size, b × h", "m"),
        Column("Material"),
        Column("Stiffness, over the gross"),
        Column("Storeys"),
        Column("Places"),
    ]
    names, rows = material_names(structure), []
    for mark, (kind, uses) in marked_kinds(structure).items():
        size = joined(filter(None, [size_of(kind.section), kind.turn, kind.pins]))
        stiffness = stiffness_in_words(kind.modifiers) if kind.modifiers else _cracked_by_its_bars(structure, uses)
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


def member_table(structure: Structure, places: Places) -> Table:
    """Every member. Those that lie over one another, in storeys of a building, share a row."""
    is_generated = structure.data.description is not None
    found: dict[tuple[object, ...], list[str]] = defaultdict(list)
    for mark, (_, uses) in marked_kinds(structure).items():
        for member, span in uses:
            place, storey = place_and_storey(structure, member)
            start, end = structure.coordinates[span.ends].round(3).tolist()
            rise = round(end[2] - start[2], 3)
            if is_generated and (not rise or _fills_its_storey(structure, storey, start[2], end[2])):
                start, end = start[:2], end[:2]
            found[place, mark, tuple(start), tuple(end), *_end_conditions(structure, span)].append(storey)
    columns = [Column("Member"), Column("Storeys"), Column("Mark"), Column("From", "m"), Column("To", "m")]
    columns += [Column("Rigid ends", "m"), Column("Freed at its ends")]
    rows = [
        (place, places.storeys(filter(None, storeys)), mark, coordinates(start), coordinates(end), *ends)  # type: ignore[arg-type]
        for (place, mark, start, end, *ends), storeys in found.items()
    ]
    note = Note("A member whose ends have no elevation lies in its floor, or fills the height of its storey.")
    return from_the_model(Table("Members and their ends", columns, rows, [note] * bool(rows and is_generated)))


def _fills_its_storey(structure: Structure, name: str, bottom: float, top: float) -> bool:
    storeys = (storey for storey in structure.data.storeys if storey.name == name)
    return any(abs(storey.bottom - bottom) < 1e-3 and abs(storey.top - top) < 1e-3 for storey in storeys)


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
