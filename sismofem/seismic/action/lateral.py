"""Equivalent storey forces: the lateral force method of EN 1998-1, and forces applied to a model."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._checks import choice, non_negative, positive, vector
from ..._table import Column, Table, Tabulated
from ..._types import Floats
from ...codes.ec8 import EC8
from ...codes.en1998_1 import linear_analysis as en1998
from ...codes.spectrum import ordinates
from ...errors import InputError, Note, warn
from ...fem.results.response import StaticResult
from ...fem.structure import freeze
from ...solvers.linear.one_way import one_diagonal
from ...solvers.linear.system import System


def solve_floor_loads(system: System, loads: Floats, name: str, angle: float = 0.0) -> StaticResult:
    """Under (floors, 3) loads Fx, Fy, Mz, spread over each floor like its mass, so flexible floors work too.

    The loads are along the model's axes. ``angle`` turns only the storey results.
    """
    nodal = loads.ravel() @ system.structure.floors.each.motion
    return StaticResult(system.solve(nodal[None]), name, system.warnings, angle)


def solve_storey_loads(system: System, loads: Floats, name: str) -> StaticResult:
    """Under (storeys, 3) loads, which the floors of a level share by mass. Of two crossed one-way links, one works."""
    states = system.solve((loads.ravel() @ system.structure.floors.motion)[None])
    return StaticResult(one_diagonal(system, states), name, system.warnings)


def positives(what: str, values: Any, size: int | None = None) -> Floats:
    array = vector(what, values, size)
    positive(f"Each of {what}", array.min())
    return array


class StoreyForces(Tabulated):
    """The equivalent static forces of an earthquake, from the lowest storey up.

    Attributes:
        forces, shears: (storeys,), in kN.
        base_shear: In kN.
    """

    def __init__(self, title: str, forces: Floats, notes: tuple[Note, ...] = (), warnings: tuple[Note, ...] = ()):
        self._title, self._remarks, self.forces, self.warnings = title, notes, forces, warnings
        self.shears: Floats = forces[::-1].cumsum()[::-1]
        self.base_shear = float(self.shears[0])

    def torques(self, widths: Any) -> Floats:
        """Find the accidental torque of each storey, in kN·m, for an eccentricity of 5 %.

        Args:
            widths: The width of the floors across the motion, in m, as one for all or one for each.
        """
        return (
            en1998.ACCIDENTAL_ECCENTRICITY
            * positives("widths", np.broadcast_to(widths, len(self.forces)))
            * self.forces
        )

    def shared(self, stiffness: Any) -> Floats:
        """Share each force among walls or frames, and return (storeys, elements), in kN.

        Args:
            stiffness: That of each element, in any one unit.
        """
        shares = positives("stiffness", stiffness)
        return np.outer(self.forces, shares / shares.sum())

    def apply(self, model: Any, direction: str = "x") -> StaticResult:
        """Load a model with these forces at the centres of mass of its floors, without torsion or μ.

        Args:
            model: A ``Model``, or anything that has one, such as a ``Building``.
            direction: "x" or "y".

        Returns:
            A ``StaticResult``.
        """
        structure = freeze(model)
        above = np.flatnonzero(~structure.floors.basement)
        if len(above) != len(self.forces):
            raise InputError(
                f"There are {len(self.forces)} forces, but the model has {len(above)} storeys above ground."
            )
        loads = np.zeros((len(structure.floors), 3))
        loads[above, "xy".index(choice("direction", direction, ("x", "y")))] = self.forces
        return solve_storey_loads(System(structure), loads, self._title)

    def tables(self) -> list[Table]:
        columns = [Column("Storey"), Column("Force", "kN", ".2f"), Column("Shear", "kN", ".2f")]
        rows = zip(range(1, len(self.forces) + 1), self.forces, self.shears, strict=True)
        return [Table(self._title, columns, rows, self._remarks)]


def lateral_force_method(
    spectrum: Callable[[float], float], masses: Any, shape: Any, period: float, correction: float | None = None
) -> StoreyForces:
    """Find the storey forces of the lateral force method of EN 1998-1 4.3.3.2.

    Args:
        spectrum: An ``EC8`` site, or any function from a period in s to m/s².
        masses: The mass of each floor, in t, from the lowest up.
        shape: The elevations of the floors, or their displacements in the first mode.
        period: The fundamental period, in s.
        correction: The factor λ. None means 0.85 on an ``EC8`` site with T ≤ 2·TC and over two storeys, and otherwise
            1.

    Returns:
        A ``StoreyForces``.
    """
    mass, period = positives("masses", masses), positive("period", period)
    weighted = mass * vector("shape", shape, len(mass))
    if not weighted.sum():
        raise InputError("shape moves no mass; give the storeys' elevations or the first mode.")
    corner = spectrum.shape[2] if isinstance(spectrum, EC8) else None
    if correction is None:
        correction = 1.0 if corner is None else en1998.correction_factor(period, corner, len(mass))
    base = ordinates(spectrum, np.array([period]))[0] * mass.sum() * non_negative("correction", correction)
    warnings: tuple[Note, ...] = ()
    if period > en1998.longest_period_for_lateral_forces(corner or np.inf):
        warnings = (warn(Note("The lateral force method needs T ≤ 4·TC and T ≤ 2 s; use a modal analysis.")),)
    note = Note("T = {period:.3f} s, λ = {correction:g}.", period=period, correction=correction)
    return StoreyForces(Note("Lateral force method"), base * weighted / weighted.sum(), (note,), warnings)
