"""What Examples A and B share: material, loads, and the comparison with the guide."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..._table import Column, Table, Tabulated
from ..._types import Language
from ...codes.ncse02 import NCSE02
from ...errors import Note
from ...fem.model.model import Model
from ...fem.model.plot import ShowsModel
from ...solvers.linear.modes import Modes
from ...units import g
from ..building import Building

EHE_MODULUS = 8.5e6 * (25 + 8) ** (1 / 3)  # Inferred: EHE-08, for the stated fck of 25 MPa.
DENSITY = 2.5  # Stated.
CRACKED = 0.5  # Stated, for walls, from moment-curvature diagrams; so it is read as applying to bending.
# Stated: 7 kN/m² is 0.70 t/m², so the guide turns weight into mass with g = 10.
MASS = {"G": g / 10, "Q": 0.5 * g / 10}
_NO_SHEAR_DEFORMATION = 1e4

# Words of a warning, and the feature of the guide's model that draws it.
FEATURES = {
    "Gross stiffness": Note(
        "The guide states cracking only for its walls, which take most of the earthquake, so the frames are uncracked."
    )
}


def shear_share(walls: str, given: float | None) -> float:
    """Of the walls' gross shear stiffness. Inferred from the guide's wall forces: its bars do not deform in shear."""
    if given is not None:
        return given
    return _NO_SHEAR_DEFORMATION if walls == "bars" else 1.0


def wall_options(walls: str, shear: float) -> dict[str, Any]:
    return {"stiffness": CRACKED, **({"meshed": True} if walls == "shells" else {"shear_stiffness": shear})}


def add_loads(building: Building, floors: range, roof: int, area: str | None = None) -> None:
    """All stated. Under the roof, the floors are loaded over ``area`` alone."""
    building.floor_load("G", 3 + 2 + 1, floors, area)  # Slab, finishes and partitions.
    building.floor_load("Q", 2, floors, area)
    building.facade_load("G", 7, floors)
    building.floor_load("G", 3 + 2, roof)
    building.floor_load("Q", 1, roof)
    building.facade_load("G", 3.5, roof)
    building.note(
        Note("Stated by the guide: overall size, storey heights, loads, masses, walls at half stiffness, site.")
    )
    building.note(
        Note("Inferred: E from EHE-08, stair wells from the floor area, wall lengths, and how walls deform in shear.")
    )
    building.note(Note("Assumed, for lack of drawings: inner grid lines and recesses. Beam sizes are inferred."))


@dataclass(frozen=True, repr=False)
class Example(ShowsModel, Tabulated):
    """A building of the Lorca guide, which any analysis takes in place of a model.

    Attributes:
        building: The ``Building``.
        model: Its ``Model``.
        site: Its ``NCSE02`` site.
        published_mass: The guide's total mass, in t, for comparison only.
        published_modes: The guide's (period in s, mass ratio) for "x" and for "y", for comparison only.
    """

    building: Building
    site: NCSE02
    published_mass: float
    published_modes: dict[str, tuple[float, float]]
    _features: dict[str, Note] = field(default_factory=dict)

    @property
    def model(self) -> Model:
        return self.building.model

    def explain(self, warnings: Iterable[str]) -> list[Note]:
        """The features of the guide's model that draw these warnings."""
        text = " ".join(warnings)
        return [feature for words, feature in self._features.items() if words in text]

    def compare(self, modes: Modes) -> Table:
        """Set the dominant modes beside the guide's, paired by direction and effective mass.

        Args:
            modes: The ``Modes`` of this example.

        Returns:
            A ``Table``.
        """
        rows = [(Note("Total mass (t)"), self.published_mass, modes.total_mass)]
        for axis, (period, ratio) in self.published_modes.items():
            mode, name = modes.dominant(axis), axis.upper()
            share = modes.effective_masses[mode, "xy".index(axis)] / modes.total_mass
            rows.append((Note("Period in {direction} (s)", direction=name), period, modes.periods[mode]))
            rows.append((Note("Effective mass in {direction} (%)", direction=name), 100 * ratio, 100 * share))
        columns = [Column("Quantity"), Column("Published"), Column("Computed"), Column("Difference", "%", "+.1f")]
        compared = [(name, published, ours, 100 * (ours / published - 1)) for name, published, ours in rows]
        return Table("Beside the Lorca guide", columns, compared, list(self._features.values()))

    def tables(self) -> list[Table]:
        return self.model.tables()

    def save(self, path: str | os.PathLike[str], language: Language = "en") -> None:
        """Write the model as JSON; or by suffix, its tables (.xlsx, .csv) or its mesh for ParaView (.vtu)."""
        self.model.save(path, language)
