"""A building as one mass and one yielding spring a storey, with optional hysteretic dampers beside the springs."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigvalsh_tridiagonal

from ..._checks import damping_ratio, instance, listing, non_negative, positive, vector
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Floats, Language
from ...errors import InputError, Note, warn
from ...fem.cautions import one_way_notes
from ...fem.model.model import Model
from ...fem.structure import freeze
from ...materials.laws.bilinear import Bilinear
from ...materials.laws.elastic import Elastic
from ...motions.record import Record
from ...solvers.history.damping import Rayleigh, from_ratio
from ...solvers.history.excitation import excitation
from .fit import fit_curves, sway_stiffness, swaying

if TYPE_CHECKING:
    from .batch import Batch

# Stands in for a yield drift of zero, in metres, where a link is needed only for its viscous force.
_NO_STRENGTH = 1e-14


class ShearBuilding(Tabulated):
    """A stick with a mass and an elastic-perfectly plastic spring for each storey, which sways along X.

    Any analysis takes it. Lists run from the lowest storey up, and any but ``masses`` may be one number for all.

    Args:
        masses: Those of the floors, in t.
        heights: Those of the storeys, in m.
        stiffness: That of the storeys, in kN/m.
        yield_drift: The drift at which each storey yields, in m. None, or ``inf``, keeps it elastic.
    """

    def __init__(
        self, masses: ArrayLike, heights: ArrayLike, stiffness: ArrayLike, yield_drift: ArrayLike | None = None
    ) -> None:
        count = len(vector("ShearBuilding: masses", masses))
        self.masses = by_storey("ShearBuilding: masses", masses, count)
        self.heights = by_storey("ShearBuilding: heights", heights, count)
        self.stiffness = by_storey("ShearBuilding: stiffness", stiffness, count)
        given = np.inf if yield_drift is None else yield_drift
        self.yield_drift = by_storey("ShearBuilding: yield_drift", given, count, _positive_or_infinite)
        self.damper_stiffness = self.damper_yield_drift = vector("dampers", np.zeros(count))
        self.damped = False
        self.warnings: tuple[Note, ...] = ()

    @classmethod
    def from_pushover(cls, pushover: Any) -> ShearBuilding:
        """Fit a shear building to the storey curves of a pushover.

        A storey that did not yield is pushed alone, to find its strength. Basements are left out.

        Args:
            pushover: A ``Pushover`` that goes one way.
        """
        from ...solvers.nonlinear.pushover_result import Pushover  # Loads numba.
        from .storey_push import strength_alone

        floors = instance("from_pushover: its argument", pushover, Pushover).structure.floors
        above = swaying(floors)
        if (np.diff(pushover.displacement) < -1e-9 * np.abs(pushover.displacement).max()).any():
            raise InputError("from_pushover: this pushover's path turns back; push one way, with target=.")
        curves = pushover.storey_drifts[:, above], pushover.storey_shears[:, above]
        stiffness, strength = fit_curves(*curves, len(above))
        for n in np.flatnonzero(np.isinf(strength)):
            strength[n] = strength_alone(pushover, above[n])
        building = ShearBuilding(floors.masses[above], floors.heights[above], stiffness, strength / stiffness)
        if np.isinf(strength).any():
            note = Note(
                "Storey {storeys} does not yield, even when pushed alone, so it is kept elastic. Give the model hinges "
                "there, or give its yield drift yourself.",
                storeys=listing(np.flatnonzero(np.isinf(strength)) + 1, 30),
            )
            building.warnings = (warn(note),)
        return building

    @classmethod
    def from_curves(cls, masses: ArrayLike, heights: ArrayLike, drifts: Any, shears: Any) -> ShearBuilding:
        """Fit a shear building to storey curves of your own.

        The stiffness is the secant at 60 % of the peak shear, and the strength gives the curve's area up to its peak.

        Args:
            masses, heights: As for ``ShearBuilding``.
            drifts, shears: In m and kN, with a row for each step and a column for each storey.
        """
        stiffness, strength = fit_curves(drifts, shears, len(vector("from_curves: masses", masses)))
        building = ShearBuilding(masses, heights, stiffness, strength / stiffness)
        if len(elastic := np.flatnonzero(np.isinf(strength))):
            note = Note(
                "The curve of storey {storeys} ends before it yields, so it is kept elastic. "
                "Push with a pattern that yields it, or give its yield drift yourself.",
                storeys=listing(elastic + 1, 30),
            )
            building.warnings = (warn(note),)
        return building

    @classmethod
    def from_model(cls, model: Any, direction: str = "x", yield_drift: ArrayLike | None = None) -> ShearBuilding:
        """Make a shear building with the storey stiffnesses of a model's linear sway. Basements are left out.

        Args:
            model: A ``Model``, or anything that has one, such as a ``Building``.
            direction: "x" or "y".
            yield_drift: The drift at which each storey yields, in m. None keeps them elastic.
        """
        structure = freeze(model)
        stiffness = sway_stiffness(structure, direction)
        floors, above = structure.floors, swaying(structure.floors)
        building = ShearBuilding(floors.masses[above], floors.heights[above], stiffness, yield_drift)
        building.warnings = one_way_notes(structure)
        return building

    def __len__(self) -> int:
        return len(self.masses)

    def with_dampers(
        self, yield_drift: ArrayLike, stiffness_ratio: ArrayLike = 5, damped: bool = False
    ) -> ShearBuilding:
        """Return a copy with these dampers in place of any that it has.

        Args:
            yield_drift: The drift at which each storey's damper yields, in m. Zero means no damper.
            stiffness_ratio: The stiffness of each damper over that of its storey.
            damped: Whether their initial stiffness counts in Rayleigh damping, whatever their strength, zero included.
        """
        other = copy(self)
        other.damper_yield_drift = by_storey("the dampers' yield_drift", yield_drift, len(self), non_negative)
        other.damped = bool(damped)
        stiffness = by_storey("stiffness_ratio", stiffness_ratio, len(self)) * self.stiffness
        other.damper_stiffness = vector("dampers", stiffness * ((other.damper_yield_drift > 0) | other.damped))
        return other

    @property
    def omega(self) -> Floats:
        """The circular frequencies, in rad/s, with any dampers at their initial stiffness."""
        return self._omega(self.stiffness + self.damper_stiffness)

    @property
    def periods(self) -> Floats:
        """The natural periods, in s, with the longest first."""
        return 2 * np.pi / self.omega

    def _omega(self, k: Floats) -> Floats:
        m = self.masses
        return np.sqrt(eigvalsh_tridiagonal((k + np.append(k[1:], 0)) / m, -k[1:] / np.sqrt(m[:-1] * m[1:])))

    def rayleigh(self, ratio: float = 0.05) -> Rayleigh:
        """Make the damping that sizing uses.

        Args:
            ratio: The fraction of critical at the bare frame's period and at a fifth of it. With ``damped`` dampers, it
                holds in the first and the last mode instead.

        Returns:
            A ``Rayleigh``.
        """
        ratio = damping_ratio("damping", ratio)
        if self.damped:
            return Rayleigh.from_periods(self.periods[0], self.periods[-1], ratio)
        return from_ratio(ratio, 2 * np.pi / self._omega(self.stiffness)[0])

    @property
    def model(self) -> Model:
        """A new ``Model``, whose node 0 is the ground and whose link i is storey i, from 0. The group "dampers"
        follows.
        """
        model = Model(title="Shear building")
        model.fix(model.add_node(0, 0, 0))
        levels = np.append(0, np.cumsum(self.heights))
        storeys = zip(self.masses, self.stiffness, self.yield_drift, strict=True)
        for i, (mass, k, drift) in enumerate(storeys):
            foot = levels[i]
            head = levels[i + 1]
            floor = model.add_node(0, 0, head)
            model.fix(floor, "uy uz rx ry rz")
            model.add_mass(floor, mass, "ux")
            frame_law = Bilinear(k, k * drift) if drift < np.inf else Elastic(k)
            model.add_link(i, floor, frame_law, "ux", damped=True)
            model.add_storey(str(i + 1), foot, head, [floor])
        for i in np.flatnonzero(self.damper_stiffness).tolist():
            k = self.damper_stiffness[i]
            drift = max(self.damper_yield_drift[i], _NO_STRENGTH)
            damper_law = Bilinear(k, k * drift)
            link = model.add_link(i, i + 1, damper_law, "ux", self.damped)
            model.add_group("dampers", "damper", links=[link])
        return model

    def peak_drifts(
        self,
        record: Record,
        designs: ArrayLike,
        stiffness_ratio: ArrayLike = 5,
        damping: float | Rayleigh = 0.05,
        damped: bool = False,
        dt: float | None = None,
    ) -> Floats:
        """Run many designs of dampers at once, on all the cores.

        Args:
            record: A ``Record``.
            designs: A row for each design, of the yield drift of each storey's damper, in m.
            stiffness_ratio, damping, damped, dt: As for ``size_dampers``.

        Returns:
            An array (designs, storeys) of the peak drifts, in m.
        """
        try:
            rows = np.array(designs, dtype=float, ndmin=2)
        except (TypeError, ValueError):
            rows = np.empty((0, 0))
        if rows.shape[1:] != (len(self),) or not rows.size or not (np.isfinite(rows) & (rows >= 0)).all():
            raise InputError(f"peak_drifts: each design must be a row of {len(self)} yield drifts, zero or more, in m.")
        return self._batch([instance("record", record, Record)], stiffness_ratio, damping, damped, dt).run(rows)[0]

    def _batch(
        self,
        records: Iterable[Record],
        stiffness_ratio: ArrayLike,
        damping: float | Rayleigh,
        damped: bool,
        dt: float | None,
    ) -> Batch:
        from .batch import Batch  # Loads numba.

        # Dampers in every storey. Their strength plays no part in the stiffness, periods and damping taken from it.
        braced = self.with_dampers(1.0, stiffness_ratio, damped)
        rayleigh = damping if isinstance(damping, Rayleigh) else braced.rayleigh(damping)
        structure = self.model.freeze()
        motions = [excitation(structure, {"x": record}, None, None, dt, None) for record in records]
        return Batch(
            self.masses, self.stiffness, self.yield_drift, braced.damper_stiffness, braced.damped, rayleigh, motions
        )

    def tables(self) -> list[Table]:
        columns = [Column("Storey"), Column("Mass", "t", ".1f"), Column("Height", "m", ".2f")]
        columns += [Column("Stiffness", "kN/m", ".0f"), Column("Yield drift", "mm", ".2f")]
        yields = np.where(np.isfinite(self.yield_drift), 1e3 * self.yield_drift, np.nan)
        storeys = range(1, len(self) + 1)
        values = [storeys, self.masses, self.heights, self.stiffness, yields]
        if self.damper_stiffness.any():
            columns += [Column("Damper stiffness", "kN/m", ".0f"), Column("Damper yield drift", "mm", ".2f")]
            values += [self.damper_stiffness, 1e3 * self.damper_yield_drift]
        note = Note("First period {period:.3f} s.", period=self.periods[0])
        rows = zip(*values, strict=True)
        return [Table("Shear building", columns, rows, [note])]

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the shear building to a file.

        Args:
            path: A .xlsx or .csv file for the tables, or a .vtu file of the model for ParaView.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_model

        export_model(self, path, language)


def by_storey(what: str, values: Any, count: int, check: Any = positive) -> Floats:
    """A read-only value for each storey, from a list or from one number."""
    given = np.array(values, dtype=object)
    if given.shape not in ((), (count,)):
        raise InputError(f"{what} has shape {given.shape}; give one value for each of the {count} storeys.")
    each = enumerate(np.broadcast_to(given, count), 1)
    array = np.array([check(f"{what} of storey {storey}", value) for storey, value in each])
    array.flags.writeable = False
    return array


def _positive_or_infinite(what: str, value: Any) -> float:
    return np.inf if isinstance(value, float) and value == np.inf else positive(what, value)
