"""Links and hinges, with their laws in words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass

from ...._checks import listing
from ...._table import Column, Table
from ....errors import Note, as_note
from ....fem.anatomy.declared import links_in
from ....fem.data import Hinge, Link
from ....fem.structure import Structure
from ....materials.laws.base import Law
from ..blocks import from_the_model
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


def device_tables(subject: Subject) -> Iterator[Table]:
    """All the links but those of soil and of infills, which have their own tables, and a retrofit's new devices."""
    data = subject.structure.data
    others = {*links_in(data, "soil"), *links_in(data, "infill"), *(subject.retrofit.links if subject.retrofit else ())}
    return law_tables(subject.structure, (link for link in range(len(data.links)) if link not in others))


def rigid_brace_table(structure: Structure) -> Table:
    data = structure.data
    rows = ([listing((coordinates(data.nodes[node]) for node in nodes), 12)] for nodes in data.rigid_braces)
    return from_the_model(Table("Rigid braces", [Column("Corners")], rows))


def law_tables(structure: Structure, links: Iterable[int]) -> Iterator[Table]:
    """A table for each kind of law, with a row for each set of links that are alike."""
    by_law: dict[type, dict[tuple, list[int]]] = defaultdict(lambda: defaultdict(list))
    for link in links:
        record = structure.data.links[link]
        linear = float(structure.links.linear_stiffness[link])
        by_law[type(record.law)][_direction(record), *_parameters(record.law).values(), linear].append(link)
    for kind, alike in by_law.items():
        law = structure.data.links[next(iter(alike.values()))[0]].law
        is_ours = kind.__module__.startswith("sismofem.")
        columns = [Column("Where"), Column("Count"), Column("Direction")]
        columns += [Column(_PARAMETERS.get(name, name) if is_ours else name, "", ".5g") for name in _parameters(law)]
        columns.append(Column("Stiffness in linear analyses", "", ".5g"))
        rows = [
            [listing(dict.fromkeys(_place(structure, link) for link in same), 12), len(same), *figures]
            for figures, same in alike.items()
        ]
        title = _LAWS.get(kind.__name__, as_note(kind.__name__))
        yield from_the_model(Table(title, columns, rows, [_UNITS]))


def _parameters(law: Law) -> dict[str, float | None]:
    given = {field.name: getattr(law, field.name) for field in fields(law)} if is_dataclass(law) else {}
    numbers = {name: value for name, value in given.items() if isinstance(value, int | float | None)}
    return {name: None if value is False else value for name, value in numbers.items()}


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
