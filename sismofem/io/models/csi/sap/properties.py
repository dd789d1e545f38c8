"""Materials, frame sections and area sections, each read when something first uses it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache

from .....errors import InputError, Note
from .....materials.material import Material
from .....materials.section import Section
from .. import shapes
from ..objects import Objects, Plate, Profile, Stuff, Taper
from ..rows import NotUnderstood, Row, blaming
from ..terms import SECTION_MODIFIERS, SHELL_FACTORS, TAPER_POWERS, factors, no_product_of_inertia
from .rebar import Rebar
from .tables import Tables

# Membrane, bending, and transverse shear strain.
_SHELLS = {"SHELL-THIN": (1, 1, False), "SHELL-THICK": (1, 1, True), "MEMBRANE": (1, 0, False)}
_SHELLS |= {"PLATE-THIN": (0, 1, False), "PLATE-THICK": (0, 1, True)}
_PLATED = {"BOX/TUBE": shapes.tube, "TEE": shapes.tee, "CHANNEL": shapes.channel, "ANGLE": shapes.angle}


class Properties:
    def __init__(self, tables: Tables, objects: Objects, given: Mapping[str, Section]) -> None:
        self._units, self._objects, self._given = tables.units, objects, given
        self._kinds = tables.by("MATERIAL PROPERTIES 01 - GENERAL", "MATERIAL")
        self._materials = tables.grouped("MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES", "MATERIAL")
        self._damping = tables.by("MATERIAL PROPERTIES 06 - DAMPING PARAMETERS", "MATERIAL")
        self.frames = tables.by("FRAME SECTION PROPERTIES 01 - GENERAL", "SECTIONNAME")
        self._tapers = tables.grouped("FRAME SECTION PROPERTIES 05 - NONPRISMATIC", "SECTIONNAME")
        self._areas = tables.by("AREA SECTION PROPERTIES", "SECTION")
        self._rebar = Rebar(tables, objects)
        self._stuff, self._profile, self._plate = cache(self._new_stuff), cache(self._new_profile), cache(self._shell)

    def _material(self, row: Row, key: str) -> str:
        row.named(key, "material", self._materials)
        return row.text(key)

    def _override(self, row: Row) -> str | None:
        return None if row.text("MATPROP", "Default").upper() == "DEFAULT" else self._material(row, "MATPROP")

    def _new_stuff(self, name: str) -> Stuff:
        row = self._materials[name][0]
        units = self._units
        if kind := self._kinds.get(name):
            kind.option("SYMTYPE", {"ISOTROPIC": 0, "UNIAXIAL": 0}, "Isotropic")
            kind.option("TEMPDEPEND", {"NO": 0}, "No")
        damping = self._damping.get(name)
        if damping and any(damping.scaled("MODALRATIO VISMASS VISSTIFF HYSMASS HYSSTIFF", [1] * 5)):
            self._objects.warnings.append(Note("The damping of material {names} is not carried over.", names=name))
        E = row.positive("E1")
        nu = row.number("U12", 0.3)
        E_over_G = 2 + 2 * max(nu, 0)
        G = row.number("G12", E / E_over_G)
        if abs(G * E_over_G / E - 1) > 0.01:
            note = Note("Material {names} has a shear modulus that E and ν do not give; theirs is used.", names=name)
            self._objects.warnings.append(note)
        with blaming(row.line, f"material {name}"):
            density = row.size("UNITMASS") * units.stress / units.length**2
            material = Material(E * units.stress, nu, density)
        with_grade = self._rebar.with_grade(name, material)
        unit_weight = row.size("UNITWEIGHT") * units.stress / units.length
        return Stuff(with_grade, unit_weight)

    def segments(self, row: Row) -> tuple[Taper, ...]:
        """Of a row of FRAME SECTION ASSIGNMENTS."""
        name, material = row.text("ANALSECT"), self._override(row)
        row.option("NPSECTTYPE", {"DEFAULT": 0}, "Default")
        if name.upper() == "NONE":
            return ()
        row.find("section", name, self.frames)
        if name not in self._tapers or name in self._given:
            profile = self._profile(name, material)
            return (Taper(profile, profile, 1.0, False, (1, 1)),)
        return tuple(self._taper(each, material) for each in self._tapers[name])

    def _taper(self, row: Row, material: str | None) -> Taper:
        for key in ("STARTSECT", "ENDSECT"):
            row.named(key, "section", self.frames)
        start, end = (self._profile(row.text(key), material) for key in ("STARTSECT", "ENDSECT"))
        absolute = row.option("LENGTHTYPE", {"VARIABLE": False, "ABSOLUTE": True})
        length = row.positive("ABSLENGTH") * self._units.length if absolute else row.positive("VARLENGTH")
        powers = row.option("EI33VAR", TAPER_POWERS), row.option("EI22VAR", TAPER_POWERS)
        return Taper(start, end, length, absolute, powers)

    def _new_profile(self, name: str, material: str | None) -> Profile:
        row = self.frames[name]
        L = self._units.length
        own = self._material(row, "MATERIAL")
        stuff = self._stuff(material or own)
        shape = row.text("SHAPE", "General").upper()
        with blaming(row.line, f"section {name}"):
            section = Section(
                A=row.positive("AREA") * L**2,
                Iy=row.size("I33") * L**4,
                Iz=row.size("I22") * L**4,
                J=row.size("TORSCONST") * L**4,
                Asy=row.size("AS3") * L**2 or None,
                Asz=row.size("AS2") * L**2 or None,
            )
        with suppress(NotUnderstood, InputError):  # Its properties do not depend on its outline.
            if drawn := self._drawn(row, shape):
                section = replace(section, outline=drawn.outline, holes=drawn.holes)
        product_of_inertia = abs(row.number("I23", 0)) * L**4
        mean_inertia = (section.Iy * section.Iz) ** 0.5
        if product_of_inertia > 0.01 * mean_inertia:
            self._objects.warnings.append(no_product_of_inertia(name))
        if row.flag("INCLUDESCAN") and any(row.scaled("ECCV2 ECCV3", [1, 1])):
            self._objects.warnings.append(
                Note("The shear centre of section {names} is taken at its centroid.", names=name)
            )
        depth, width, off_2, off_3 = row.scaled("T3 T2 CGOFFSET2 CGOFFSET3", [L / 2, L / 2, L, L])
        section = self._given.get(name, section)
        box: tuple[float, ...] = (-depth - off_2, depth - off_2, -width - off_3, width - off_3)
        box = shapes.box_of(section) if section.outline or not depth * width else box
        mass, weight = stuff.material.density * section.A, stuff.weight * section.A
        graded, reinforcement = self._rebar.of_frame(name, section, stuff.material)
        return Profile(name, section, graded, mass, weight, factors(row, SECTION_MODIFIERS), box, reinforcement)

    def _drawn(self, row: Row, shape: str) -> Section | None:
        """A section with the outline, for pictures and design. The file's own properties are used."""

        def sizes(keys: str) -> list[float]:
            return [row.positive(key) * self._units.length for key in keys.split()]

        if shape == "RECTANGULAR":
            return shapes.rectangle(*sizes("T2 T3"))
        if shape == "CIRCLE":
            return shapes.circle(*sizes("T3"))
        if shape == "PIPE":
            return shapes.pipe(*sizes("T3 TW"))
        if shape == "I/WIDE FLANGE":
            return shapes.i_shape(*sizes("T2 T3 TF TW T2B TFB"))
        return _PLATED[shape](*sizes("T2 T3 TF TW")) if shape in _PLATED else None

    def plate(self, row: Row) -> Plate | None:
        """Of a row of AREA SECTION ASSIGNMENTS."""
        name, material = row.text("SECTION"), self._override(row)
        if name.upper() == "NONE":
            return None
        section = row.find("area section", name, self._areas)
        if not section.size("THICKNESS", 1) and not section.size("BENDTHICK", 0):
            section.pass_over()  # It only carries loads.
            return None
        return self._plate(name, material)

    def _shell(self, name: str, material: str | None) -> Plate:
        row, L = self._areas[name], self._units.length
        row.option("AREATYPE", {"SHELL": 0}, "Shell")
        membrane, bending, thick = row.option("TYPE", _SHELLS)
        own = self._material(row, "MATERIAL")
        stuff, thickness = self._stuff(material or own), row.positive("THICKNESS") * L
        depth = row.size("BENDTHICK") * L / thickness
        modifiers = factors(row, (f"{key}MOD" for key in SHELL_FACTORS))
        mass, weight = stuff.material.density * thickness, stuff.weight * thickness
        graded = self._rebar.of_shell(name, stuff.material)
        return Plate(name, graded, thickness, membrane, bending * depth**3, thick, mass, weight, modifiers)
