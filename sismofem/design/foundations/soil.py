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
    """The springs of a strip footing, for ``Building.springs`` with ``per_metre=True``.

    Attributes:
        vertical, horizontal: In kN/m for each metre of the footing.
    """

    vertical: float
    horizontal: float


@dataclass(frozen=True)
class Soil:
    """An elastic half-space, for the moduli of the springs that stand for it in a model.

    Args:
        E: Its modulus, in kPa.
        nu: Its Poisson's ratio.
    """

    E: float
    nu: float

    def __post_init__(self) -> None:
        positive("Soil: E", self.E)
        between("Soil: nu", self.nu, 0, 0.5)

    @property
    def G(self) -> float:
        """The shear modulus, in kPa."""
        return self.E / (2 * (1 + self.nu))

    def plate(self, length: float, width: float) -> float:
        """Return the stiffness normal to a rigid rectangle on the surface, in kN/m (Gazetas, as in ATC-40).

        Args:
            length, width: Its sides, in m.
        """
        B, L = sorted((positive("length", length), positive("width", width)))
        return self.G * L / (1 - self.nu) * (0.73 + 1.54 * (B / L) ** 0.75)

    @staticmethod
    def embedment(length: float, width: float, contact: float) -> float:
        """Return the factor on ``plate`` for a rectangle whose sides touch the soil.

        Args:
            length, width: Its sides, in m.
            contact: The depth over which they touch it, in m.
        """
        return 1 + 0.2 * (2 * (length + width) / (length * width) * non_negative("contact", contact)) ** 0.67

    def raft(self, length: float, width: float) -> float:
        """Return the modulus for ``Building.raft``, in kN/m³.

        Args:
            length, width: The sides of the raft, in m.
        """
        return self.plate(length, width) / (length * width)

    def basement_wall(self, length: float, height: float, thickness: float) -> float:
        """Return the modulus for ``Building.soil``, in kN/m³. It is halved, since only one of two facing walls pushes.

        Args:
            length, height, thickness: Those of the wall, in m.
        """
        return self.raft(length, height) * self.embedment(length, height, thickness) / 2

    def strip(self) -> StripModuli:
        """Find the Alicante thesis's moduli of a strip footing, which appear to be twice Gazetas's for a long strip.

        Returns:
            A ``StripModuli``.
        """
        return StripModuli(1.46 * self.G / (1 - self.nu), 4 * self.G / (2 - self.nu))


def check_soil_reduction(sprung: SeismicAnalysis, fixed: SeismicAnalysis) -> Table:
    """Check that soil springs cut the action by at most the 30 % that NCSE-02 allows, and warn if they cut more.

    It compares the bare spectrum results. On an NCSE-02 site, ``seismic_analysis`` does this by itself, and raises its
    design earthquake.

    Args:
        sprung: The ``SeismicAnalysis`` of the building on its springs.
        fixed: That of the same building on a fixed base.

    Returns:
        A ``Table`` of the reduction in each direction.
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
