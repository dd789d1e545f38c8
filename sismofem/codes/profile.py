"""The national choices: the values that the Eurocodes recommend, or those of Spain's Código Estructural."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from .._checks import choice
from .._notes.note import as_text
from ..errors import Note
from ..units import MPa
from .clause import EN1992, Clause


@dataclass(frozen=True)
class Profile:
    """Clauses are those of EN 1992-1-1. Lengths are in m, and stresses in kPa."""

    name: str
    title: Note
    concrete_standard: str  # how EN 1992-1-1 is cited
    features: tuple[str, ...]  # those of clause.FEATURES that bring in the clauses of its own country

    gamma_c: float  # 2.4.2.4
    gamma_s: float
    seismic_factors: tuple[float, float]  # EN 1998-1, 5.2.4: γc and γs in an earthquake
    least_fck: float  # of reinforced concrete
    durability_cover: dict[str, float] = field(hash=False)  # 4.4.1.2(5): cmin,dur by exposure class, for 50 years
    cover_deviation: float  # 4.4.1.3: Δcdev
    most_cot_theta: float  # 6.2.3(2)
    least_steel_rule: Literal["ratio", "cracking moment"]  # 9.2.1.1(1)
    least_column_bar: float  # 9.5.2(1)
    least_column_steel_ratio: float  # 9.5.2(2)
    column_steel_stress_cap: float  # 9.5.2(2): the most that fyd counts for
    column_steel_by_face: bool  # Anejo 19, 9.5.2(2): each face has a least steel of its own
    column_hoop_diameters: float  # 9.5.3(3): the spacing of stirrups, in diameters of the thinnest bar
    column_hoop_spacing: float  # 9.5.3(3)
    wall_horizontal_rule: Literal["share of vertical", "by grade"]  # 9.6.3(1)
    slab_spacing: float  # 9.3.1.1(3), for the main bars
    slab_spacing_rule: Literal["solid slabs", "every flange"]
    sliding_factors: tuple[float, float]  # on the friction under foundations: in service, and in an earthquake
    overturning_by_factors: bool  # as in the CTE; else by the eccentricity, as in EN 1997-1

    def cite(self, clause: Clause) -> str:
        """Anejo 19 keeps the numbers of the clauses of EN 1992-1-1."""
        if clause.standard == EN1992:
            return as_text(f"{self.concrete_standard} {clause.number}")
        return as_text(str(clause))


_CHLORIDES = {"XD1": 0.035, "XD2": 0.040, "XD3": 0.045, "XS1": 0.035, "XS2": 0.040, "XS3": 0.045}

EN = Profile(
    name="EN",
    title=Note("the values that the Eurocodes recommend"),
    concrete_standard=EN1992,
    features=(),
    gamma_c=1.5,
    gamma_s=1.15,
    seismic_factors=(1.5, 1.15),
    least_fck=12 * MPa,
    # Table 4.4N, structural class S4.
    durability_cover={"X0": 0.010, "XC1": 0.015, "XC2": 0.025, "XC3": 0.025, "XC4": 0.030, **_CHLORIDES},
    cover_deviation=0.010,
    most_cot_theta=2.5,
    least_steel_rule="ratio",
    least_column_bar=0.008,
    least_column_steel_ratio=0.002,
    column_steel_stress_cap=float("inf"),
    column_steel_by_face=False,
    column_hoop_diameters=20,
    column_hoop_spacing=0.400,
    wall_horizontal_rule="share of vertical",
    slab_spacing=0.400,
    slab_spacing_rule="solid slabs",
    sliding_factors=(1.5, 1.25),  # 1.35 on the loads times 1.1 of EN 1997-1, table A.5; and EN 1998-5, 3.1(3)
    overturning_by_factors=False,
)

SPAIN = Profile(
    name="Spain",
    title=Note("Spain's Código Estructural"),
    concrete_standard=as_text("Código Estructural, Anejo 19"),
    features=("Spain",),
    gamma_c=1.5,
    gamma_s=1.15,
    seismic_factors=(1.5, 1.15),
    least_fck=25 * MPa,
    # Article 44.2.1.1, for any cement. With chlorides it depends on the cement, so table 4.4N stands in.
    durability_cover={"X0": 0.015, "XC1": 0.020, "XC2": 0.020, "XC3": 0.020, "XC4": 0.025, **_CHLORIDES},
    cover_deviation=0.010,
    most_cot_theta=2.0,
    least_steel_rule="cracking moment",
    least_column_bar=0.012,
    least_column_steel_ratio=0.0,
    column_steel_stress_cap=400 * MPa,
    column_steel_by_face=True,
    column_hoop_diameters=15,
    column_hoop_spacing=0.300,
    wall_horizontal_rule="by grade",
    slab_spacing=0.300,
    slab_spacing_rule="every flange",
    sliding_factors=(1.5, 1.1),  # CTE DB SE-C, table 2.1
    overturning_by_factors=True,
)

PROFILES = {profile.name: profile for profile in (EN, SPAIN)}
EXPOSURES = tuple(EN.durability_cover)


def profile_named(name: str) -> Profile:
    return PROFILES[choice("profile", name, PROFILES)]
