"""Springs of walls, footings and rafts on elastic soil, in kN/m³, and the limit on what springs may gain."""

from dataclasses import dataclass
from typing import NamedTuple

from ..._checks import between, non_negative, positive
from ..._table import Column, Table
from ...codes.ncse02_rules.linear_analysis import MOST_SOIL_REDUCTION, SOIL, soil_factor
from ...codes.verdict.check import Rule, StoreyCheck
from ...errors import Note, warn
from ...seismic.action.raising import soil_reduction
from ...seismic.result import SeismicAnalysis
from ...seismic.storey_checks.checks import check_table


class StripModuli(NamedTuple):
    """kN/m for each metre of footing."""

    vertical: float
    horizontal: float


@dataclass(frozen=True)
class Soil:
    """An elastic half-space: ``E`` in kPa and Poisson's ratio."""

    E: float
    nu: float

    def __post_init__(self) -> None:
        positive("Soil: E", self.E)
        between("Soil: nu", self.nu, 0, 0.5)

    @property
    def G(self) -> float:
        return self.E / (2 * (1 + self.nu))

    def plate(self, length: float, width: float) -> float:
        """kN/m, normal to a rigid rectangle on the surface (Gazetas, as in ATC-40)."""
        B, L = sorted((positive("length", length), positive("width", width)))
        return self.G * L / (1 - self.nu) * (0.73 + 1.54 * (B / L) ** 0.75)

    @staticmethod
    def embedment(length: float, width: float, contact: float) -> float:
        """The factor on ``plate`` for sides in ``contact`` with the soil over that depth."""
        return 1 + 0.2 * (2 * (length + width) / (length * width) * non_negative("contact", contact)) ** 0.67

    def raft(self, length: float, width: float) -> float:
        """The modulus for ``Building.raft``."""
        return self.plate(length, width) / (length * width)

    def basement_wall(self, length: float, height: float, thickness: float) -> float:
        """The modulus for ``Building.soil``. It is halved, since of two facing walls only one pushes on the soil."""
        return self.raft(length, height) * self.embedment(length, height, thickness) / 2

    def strip(self) -> StripModuli:
        """The Alicante thesis's moduli of a strip footing: twice Gazetas's for a long strip."""
        return StripModuli(1.46 * self.G / (1 - self.nu), 4 * self.G / (2 - self.nu))


def check_soil_reduction(sprung: SeismicAnalysis, fixed: SeismicAnalysis) -> Table:
    """NCSE-02 lets soil springs cut the action by at most 30 %. Compares the bare spectra of two analyses, and warns.

    On an NCSE-02 site, ``seismic_analysis`` does this by itself, and raises its design earthquake.
    """
    rule, checks, notes = Rule(SOIL.title, SOIL), [], []
    floors = fixed.structure.floors
    storey = floors.names[int(floors.basement.sum())]
    for direction in fixed.spectrum:
        reduction = soil_reduction(sprung.spectrum[direction], fixed.spectrum[direction], "xy".index(direction))
        check = StoreyCheck.of(rule, storey, direction.upper(), reduction, MOST_SOIL_REDUCTION)
        checks.append(check)
        if not check.passed:
            note = Note(
                "The soil cuts the action in {direction} too much; multiply it by {factor:.2f}. On an NCSE-02 "
                "site, the design earthquake has such a factor already.",
                direction=check.direction,
                factor=soil_factor(check.demand),
            )
            notes.append(warn(note))
    return check_table(Note("Soil-structure interaction"), Column("Met"), checks, notes)
