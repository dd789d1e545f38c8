"""The grades of materials, and the bars of concrete sections."""

from .....errors import Note
from .....materials.material import Material
from .....materials.section import Section
from .. import concrete
from ..concrete import BeamEnd, ColumnBars, Strengths, Ties, diameter_of, graded, of_kind
from ..objects import Objects, Reinforcement
from ..rows import Row, blaming, costing
from .tables import Tables


class Rebar:
    def __init__(self, tables: Tables, objects: Objects) -> None:
        def by(table: str, key: str) -> dict[str, Row]:
            return {row.fields.get(key, ""): row for row in tables.peek(table)}

        self._units = tables.units
        self._objects = objects
        self._kinds = by("MATERIAL PROPERTIES 01 - GENERAL", "MATERIAL")
        self._concretes = by("MATERIAL PROPERTIES 03B - CONCRETE DATA", "MATERIAL")
        self._steels = by("MATERIAL PROPERTIES 03E - REBAR DATA", "MATERIAL")
        self._columns = by("FRAME SECTION PROPERTIES 02 - CONCRETE COLUMN", "SECTIONNAME")
        self._beams = by("FRAME SECTION PROPERTIES 03 - CONCRETE BEAM", "SECTIONNAME")
        self._shells = by("AREA SECTION PROPERTY DESIGN PARAMETERS", "SECTION")
        self._sizes = by("REBAR SIZES", "REBARID")

    def with_grade(self, name: str, material: Material) -> Material:
        kind = self._kinds[name].fields.get("TYPE", "") if name in self._kinds else ""
        fck = self._concretes[name].size("FC", 0) * self._units.stress if name in self._concretes else 0
        return of_kind(material, name, kind, fck, fyk=0, objects=self._objects)

    def of_shell(self, name: str, material: Material) -> Material:
        """With the bars that it names, or else the weakest of any section."""
        if material.kind != "concrete":
            return material
        own = self._yield(self._shells[name], "REBARMAT") if name in self._shells else 0
        others = (self._yield(row, "REBARMATL") for row in (*self._columns.values(), *self._beams.values()))
        return graded(material, name, self._objects, fyk=own or min(filter(None, others), default=0))

    def of_frame(self, name: str, section: Section, material: Material) -> tuple[Material, Reinforcement | None]:
        """Its material with the grade of its bars and its cover, and its bars unless SAP2000 is to choose them."""
        row = self._columns.get(name) or self._beams.get(name)
        if row is None or material.kind != "concrete":
            return material, None
        length = self._units.length
        reinforcement = None
        with costing(Note("The reinforcement of section {name}", name=name), self._objects.losses.append):
            bar_yield = self._yield(row, "REBARMATL")
            hoop_yield = self._yield(row, "REBARMATC")
            strengths = Strengths(material.fck or 0, bar_yield, hoop_yield)
            top, bottom = row.scaled("TOPCOVER BOTCOVER", [length] * 2)
            cover = row.size("COVER") * length if "COVER" in row else min(top, bottom) - concrete.TO_BAR_CENTRE
            material = graded(material, name, self._objects, fyk=strengths.bars, cover=max(cover, 0))
            area_units = [length**2] * 2
            at_i = BeamEnd(*row.scaled("TOPLEFTAREA BOTLEFTAREA", area_units))
            at_j = BeamEnd(*row.scaled("TOPRGHTAREA BOTRGHTAREA", area_units))
            has_beam_bars = any(at_i) or any(at_j)
            with blaming(row.line, f"section {name}"):
                if section.outline and has_beam_bars:
                    reinforcement = concrete.beam_bars(section, (at_i, at_j), top, bottom, strengths)
                elif section.outline and row.text("REINFTYPE", "DESIGN").upper() == "CHECK":
                    reinforcement = concrete.column_bars(section, self._column(row, cover), strengths)
        return material, reinforcement

    def _yield(self, row: Row, key: str) -> float:
        steel = self._steels.get(row.fields.get(key, ""))
        return steel.size("FY", 0) * self._units.stress if steel else 0.0

    def _column(self, row: Row, cover: float) -> ColumnBars:
        keys = ("NUMBARSCIRC",) if "NUMBARSCIRC" in row else ("NUMBARS2DIR", "NUMBARS3DIR")
        diameter = self._diameter(row, "BARSIZEL")
        ties = Ties(
            diameter=self._diameter(row, "BARSIZEC"),
            spacing=row.positive("SPACINGC") * self._units.length,
            legs=(row.positive("NUMCBARS3", 2), row.positive("NUMCBARS2", 2)),
        )
        return ColumnBars(tuple(int(row.positive(key)) for key in keys), diameter, diameter, cover, ties)

    def _diameter(self, row: Row, key: str) -> float:
        return diameter_of(row.named(key, "size of bar", self._sizes).positive("AREA")) * self._units.length
