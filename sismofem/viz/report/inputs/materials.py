"""Materials, with the grades, the exposure and the cover that a design gave them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...._checks import joined
from ...._table import Column, Table
from ....errors import Note
from ....fem.structure import Structure
from ....materials.material import Material
from ....units import MPa, g, mm
from ..blocks import table_of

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
    parts: list[Any] = [*data.frames, *data.shells, *data.panels, *(deck for deck in data.decks if deck.thickness)]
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
    rows = []
    for material, name in _materials(structure).items():
        elastic = {
            Column("Material"): name,
            Column("E", "MPa", ".0f"): material.E / MPa,
            Column("Poisson's ratio"): material.nu,
            Column("Density", "t/m³"): material.density,
            Column("Unit weight", "kN/m³", ".1f"): g * material.density,
        }
        grades = {
            Column("fck", "MPa"): material.fck and material.fck / MPa,
            Column("fyk", "MPa"): material.fyk and material.fyk / MPa,
            Column("Exposure class"): material.exposure,
            Column("Cover", "mm"): material.cover and material.cover / mm,
        }
        rows.append(elastic | grades if with_grades else elastic)
    return table_of(Note("Materials"), rows)


def grade_table(design: Design) -> Table:
    rows = []
    for material, name in _materials(design.structure).items():
        if not material.is_concrete:
            continue
        grade = design._job.grade(material)
        fck, fyk = grade.fck / MPa, grade.fyk / MPa
        row = {
            Column("Material"): name,
            Column("Grade"): Note("C{fck:g}", fck=fck),
            Column("fck", "MPa"): fck,
            Column("fcd", "MPa", ".1f"): grade.fcd() / MPa,
            Column("Bars"): Note("B{fyk:g}, class {steel}", fyk=fyk, steel=grade.steel_class),
            Column("fyk", "MPa"): fyk,
            Column("fyd", "MPa", ".0f"): grade.fyd() / MPa,
            Column("Exposure class"): grade.exposure,
            Column("Cover", "mm"): grade.cover / mm,
        }
        rows.append(row)
    note = Note(
        "The cover is clear, to the outermost bar. Unless it was given, it grows where a thick bar needs more. "
        "Concrete that is cast against the ground may have more."
    )
    return table_of(Note("Grades, exposure and cover"), rows, note)


def safety_table(design: Design) -> Table:
    settings = design.settings
    rows = []
    for situation, is_seismic in ((Note("Persistent"), False), (Note("Seismic"), True)):
        row = {
            Column("Situation"): situation,
            Column("Concrete, γc", "", ".2f"): settings.gamma_c(is_seismic),
            Column("Steel, γs", "", ".2f"): settings.gamma_s(is_seismic),
        }
        rows.append(row)
    sizes = Note(
        "Bars are chosen from diameters of {bars} mm, and stirrups from {stirrups} mm.",
        bars=_diameters(settings.bars),
        stirrups=_diameters(settings.hoops),
    )
    return table_of(Note("Partial factors of the materials"), rows, sizes)


def _diameters(sizes: tuple[float, ...]) -> str:
    return joined(Note("{size:g}", size=size / mm) for size in sizes)
