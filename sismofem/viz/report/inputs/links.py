"""Links and hinges, with their laws in words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass

from ...._checks import joined, listing
from ...._table import Column, Table
from ....errors import Note, as_note
from ....fem.anatomy.declared import links_in
from ....fem.data import Hinge, Link
from ....fem.structure import Structure
from ....materials.laws.base import Law
from ..blocks import Row, table_of
from ..places import coordinates
from ..subject import Subject

_LAWS = {
    "Elastic": Note("Elastic springs"),
    "Bilinear": Note("Bilinear hysteresis"),
    "BoucWen": Note("Smooth hysteresis, after Bouc and Wen"),
    "Trilinear": Note("Trilinear hysteresis"),
    "Viscous": Note("Viscous dampers"),
    "Gap": Note("Gaps that close"),
    "CompressionOnly": Note("Springs that work only in compression"),
    "TensionOnly": Note("Ties that work only in tension"),
    "MasonryStrut": Note("Masonry struts"),
}
_PARAMETERS = {
    "k": Note("Stiffness"),
    "fy": Note("Yield force"),
    "fy_negative": Note("Yield force, reversed"),
    "fc": Note("Cracking force"),
    "fc_negative": Note("Cracking force, reversed"),
    "dy": Note("Deformation at yield"),
    "dy_negative": Note("Deformation at yield, reversed"),
    "hardening": Note("Hardening"),
    "softening": Note("Softening"),
    "exponent": Note("Exponent"),
    "beta": Note("β"),
    "c": Note("Damping coefficient"),
    "opening": Note("Gap"),
    "strength": Note("Strength"),
    "strength_loss": Note("Loss of strength"),
    "residual": Note("Residual share"),
    "peak_deformation": Note("Deformation at the peak"),
    "cracking": Note("Share at cracking"),
    "unloading": Note("Unloading"),
    "pinching": Note("Pinching"),
    "crushing_only": Note("Crushing only"),
}
MOTIONS = (
    *(Note("along {axis}", axis=axis) for axis in "XYZ"),
    *(Note("about {axis}", axis=axis) for axis in "XYZ"),
)
_DIRECTIONS = dict(zip(("ux", "uy", "uz", "rx", "ry", "rz"), MOTIONS, strict=True)) | {"axial": Note("axial")}
_UNITS = Note("Units are kN, m and s; for a rotation, kN·m and rad.")


def motions_in_words(dofs: Iterable[int]) -> str:
    return joined(MOTIONS[dof] for dof in dofs)


def device_tables(subject: Subject) -> Iterator[Table]:
    """All the links but those of soil and of infills, which have their own tables, and a retrofit's new devices."""
    data = subject.structure.data
    others = {*links_in(data, "soil"), *links_in(data, "infill"), *(subject.retrofit.links if subject.retrofit else ())}
    return law_tables(subject.structure, (link for link in range(len(data.links)) if link not in others))


def rigid_brace_table(structure: Structure) -> Table:
    data = structure.data
    rows = []
    for nodes in data.rigid_braces:
        corners = [coordinates(data.nodes[node]) for node in nodes]
        rows.append({Column("Corners"): listing(corners, 12)})
    return table_of(Note("Rigid braces"), rows)


def law_tables(structure: Structure, links: Iterable[int]) -> Iterator[Table]:
    """A table for each kind of law, with a row for each set of links that are alike."""
    by_law: dict[type, dict[tuple, list[int]]] = defaultdict(lambda: defaultdict(list))
    for link in links:
        record = structure.data.links[link]
        linear_stiffness = float(structure.links.linear_stiffness[link])
        figures = (
            (Column("Direction"), _direction(record)),
            *_parameters(record.law).items(),
            (Column("Stiffness in linear analyses", "", ".5g"), linear_stiffness),
        )
        by_law[type(record.law)][figures].append(link)

    for kind, alike in by_law.items():
        rows = []
        for figures, same in alike.items():
            names = dict.fromkeys(_place(structure, link) for link in same)
            where = {
                Column("Where"): listing(names, 12),
                Column("Count"): len(same),
            }
            rows.append(where | dict(figures))
        title = _LAWS.get(kind.__name__, as_note(kind.__name__))
        yield table_of(title, rows, _UNITS)


def _parameters(law: Law) -> Row:
    """Those of a user's own law keep the names that the user gave them."""
    labels = _PARAMETERS if type(law).__name__ in _LAWS else {}
    row: Row = {}
    for field in fields(law) if is_dataclass(law) else ():
        value = getattr(law, field.name)
        is_given = isinstance(value, int | float) and value is not False
        row[Column(labels.get(field.name, field.name), "", ".5g")] = value if is_given else None
    return row


def _direction(record: Link | Hinge) -> Note:
    if isinstance(record, Hinge):
        return Note("bending in the plane of h") if record.axis == "ry" else Note("bending in the plane of b")
    return _DIRECTIONS[record.direction]


def _place(structure: Structure, link: int) -> str:
    data, record = structure.data, structure.data.links[link]
    if name := data.names.get("link", {}).get(link):
        return name
    if isinstance(record, Hinge):
        node = getattr(data.frames[record.frame], record.end)
        return Note("{name} at {place}", name=data.name_of("frame", record.frame), place=coordinates(data.nodes[node]))
    return Note("{first} – {last}", first=coordinates(data.nodes[record.i]), last=coordinates(data.nodes[record.j]))
