"""Materials, with the grades, the exposure and the cover that a design gave them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ...._checks import joined
from ...._table import Column, Table
from ....errors import Note
from ....fem.structure import Structure
from ....materials.material import Material
from ....units import MPa, g, mm

if TYPE_CHECKING:
    from ....design.result import Design

_KINDS = {
    "concrete": Note("Concrete"),
    "steel": Note("Steel"),
    "timber": Note("Timber"),
    "masonry": Note("Masonry"),
}


def _materials(structure: Structure) -> dict[Material, Note]:
    data = structure.data
    parts: list[Any] = [*data.frames, *data.shells, *data.panels]
    if data.description is not None:
        parts += [*(floor for floor in data.description.floors if floor.thickness), *data.description.stairs]
    by_identity = {id(part.material): part.material for part in parts if part.material is not None}
    used = dict.fromkeys(by_identity.values())
    return {each: Note("{kind} {number}", kind=_kind(each), number=n) for n, each in enumerate(used, 1)}


def _kind(material: Material) -> Note:
    return _KINDS.get("concrete" if material.is_concrete else material.kind or "", Note("Material"))


def material_names(structure: Structure) -> dict[Material, Note]:
    """For the tables of members, which need not name the only one."""
    names = _materials(structure)
    return names if len(names) > 1 else {}


def material_table(structure: Structure, with_grades: bool) -> Table:
    """``with_grades`` adds those that the materials state themselves."""
    columns = [Column("Material"), Column("E", "MPa", ".0f"), Column("Poisson's ratio"), Column("Density", "t/m³")]
    columns += [Column("Unit weight", "kN/m³", ".1f"), Column("fck", "MPa"), Column("fyk", "MPa")]
    columns += [Column("Exposure class"), Column("Cover", "mm")]
    rows = []
    for each, name in _materials(structure).items():
        stated = [
            each.fck and each.fck / MPa,
            each.fyk and each.fyk / MPa,
            each.exposure,
            each.cover and each.cover / mm,
        ]
        rows.append(
            [name, each.E / MPa, each.nu, each.density, g * each.density, *(stated if with_grades else [None] * 4)]
        )
    return Table("Materials", columns, rows)


def grade_tables(design: Design) -> Iterator[Table]:
    settings = design.settings
    columns = [Column("Material"), Column("Grade"), Column("fck", "MPa"), Column("fcd", "MPa", ".1f")]
    columns += [Column("Bars"), Column("fyk", "MPa"), Column("fyd", "MPa", ".0f")]
    columns += [Column("Exposure class"), Column("Cover", "mm")]
    rows = []
    for material, name in _materials(design.structure).items():
        if material.is_concrete:
            grade = design._job.grade(material)
            fck, fyk = grade.fck / MPa, grade.fyk / MPa
            concrete = Note("C{fck:g}", fck=fck), fck, grade.fcd() / MPa
            steel = Note("B{fyk:g}, class {steel}", fyk=fyk, steel=grade.steel_class), fyk, grade.fyd() / MPa
            rows.append([name, *concrete, *steel, grade.exposure, grade.cover / mm])
    note = Note(
        "The cover is clear, to the outermost bar. Unless it was given, it grows where a thick bar needs more. "
        "Concrete that is cast against the ground may have more."
    )
    yield Table("Grades, exposure and cover", columns, rows, [note])

    factors = [
        (Note("Persistent"), settings.gamma_c(), settings.gamma_s()),
        (Note("Seismic"), settings.gamma_c(True), settings.gamma_s(True)),
    ]
    columns = [Column("Situation"), Column("Concrete, γc", "", ".2f"), Column("Steel, γs", "", ".2f")]
    sizes = Note(
        "Bars are chosen from diameters of {bars} mm, and stirrups from {stirrups} mm.",
        bars=_diameters(settings.bars),
        stirrups=_diameters(settings.hoops),
    )
    yield Table("Partial factors of the materials", columns, factors, [sizes])


def _diameters(sizes: tuple[float, ...]) -> str:
    return joined(Note("{size:g}", size=size / mm) for size in sizes)
