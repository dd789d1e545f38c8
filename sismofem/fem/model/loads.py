"""The methods of ``Model`` that add loads and mass. Loads are in global axes."""

from collections.abc import Mapping
from typing import Any

from ..._checks import between, choice, dof_indices, finite, identifier, instance, non_negative
from ..._types import DOFS
from ...errors import InputError
from ..data import LineLoad, Load, NodeValues, PointLoad
from .joints import Joints, numbers

_FORCES, _INTENSITIES = ("fx", "fy", "fz", "mx", "my", "mz"), ("wx", "wy", "wz")
Intensity = float | tuple[float, float]


class LoadCases(Joints):
    def _case(self, case: str) -> str:
        if case not in self._data.cases:
            if instance("A load case's name", case, str) in self._data.combinations:
                raise InputError(f"{case!r} is a combination; put the load in a load case with another name.")
            self._data.cases.append(case)
        return case

    def _set_action(self, case: str, kind: str) -> None:
        """Say what a case is, as ``actions`` of ``seismic_analysis`` does, which still overrides it."""
        self._data.actions[self._case(case)] = instance(f"The kind of action of {case!r}", kind, str)

    def _set_gravity(self, case: str, factor: float) -> None:
        """Say how much of a case is there when the earthquake comes. Cases that are not named then count for none."""
        self._data.gravity[self._case(case)] = finite(f"The factor of {case!r} in gravity", factor)

    def add_node_load(
        self,
        case: str,
        node: int,
        fx: float = 0,
        fy: float = 0,
        fz: float = 0,
        mx: float = 0,
        my: float = 0,
        mz: float = 0,
    ) -> None:
        """Add forces and moments at a node.

        Args:
            case: The name of the load case. A new name creates the case.
            node: The node's id.
            fx, fy, fz: The forces along the global axes, in kN.
            mx, my, mz: The moments about them, in kN·m.
        """
        node = self._node(node)
        values = numbers(f"the load on node {node}", _FORCES, (fx, fy, fz, mx, my, mz))
        self._data.node_loads.append(Load(self._case(case), node, values))

    def add_point_load(
        self,
        case: str,
        frame: int,
        at: float,
        fx: float = 0,
        fy: float = 0,
        fz: float = 0,
        mx: float = 0,
        my: float = 0,
        mz: float = 0,
    ) -> None:
        """Add forces and moments at a point along a frame.

        Args:
            case: The name of the load case. A new name creates the case.
            frame: The frame's id.
            at: The point, as a fraction of the length from node i.
            fx, fy, fz: The forces along the global axes, in kN.
            mx, my, mz: The moments about them, in kN·m.
        """
        frame = identifier("frame", frame, len(self._data.frames))
        owner = f"the point load on frame {frame}"
        at = between(f"{owner}: at, a fraction of the length,", at, 0, 1)
        values = numbers(owner, _FORCES, (fx, fy, fz, mx, my, mz))
        self._data.point_loads.append(PointLoad(self._case(case), frame, at, values))

    def add_line_load(
        self,
        case: str,
        frame: int,
        wx: Intensity = 0,
        wy: Intensity = 0,
        wz: Intensity = 0,
        start: float = 0,
        end: float = 1,
    ) -> None:
        """Add a distributed load to a frame.

        Args:
            case: The name of the load case. A new name creates the case.
            frame: The frame's id.
            wx, wy, wz: The load along the global axes, in kN for each metre of the member. Each is a number, or a pair
                (at ``start``, at ``end``) for a trapezoid. Gravity is a negative ``wz``.
            start, end: Where it begins and ends, as fractions of the length from node i.
        """
        frame = identifier("frame", frame, len(self._data.frames))
        owner = f"the line load on frame {frame}"
        start, end = numbers(owner, ("start", "end"), (start, end))
        if not 0 <= start < end <= 1:
            raise InputError(f"{owner} runs from {start:g} to {end:g}; give rising fractions of the length, 0 to 1.")
        ends = zip(_ends(owner, wx), _ends(owner, wy), _ends(owner, wz), strict=True)
        first, last = (numbers(owner, _INTENSITIES, values) for values in ends)
        self._data.line_loads.append(LineLoad(self._case(case), frame, start, end, first, last))

    def add_area_load(self, case: str, shell: int, wx: float = 0, wy: float = 0, wz: float = 0) -> None:
        """Add a uniform load to a shell.

        Args:
            case: The name of the load case. A new name creates the case.
            shell: The shell's id.
            wx, wy, wz: The load along the global axes, in kN for each m² of its surface. Gravity is a negative ``wz``.
        """
        shell = identifier("shell", shell, len(self._data.shells))
        values = numbers(f"the load on shell {shell}", _INTENSITIES, (wx, wy, wz))
        self._data.area_loads.append(Load(self._case(case), shell, values))

    def add_self_weight(self, case: str, factor: float = 1.0) -> None:
        """Load a case with the weight of all the frames and shells, including those added later.

        Args:
            case: The name of the load case. A new name creates the case.
            factor: The factor on that weight. A second call for the same case replaces it, so the weight counts once.
        """
        factor = finite("add_self_weight: factor", factor)
        self._data.self_weight[self._case(case)] = factor

    def add_displacement(
        self,
        case: str,
        node: int,
        ux: float = 0,
        uy: float = 0,
        uz: float = 0,
        rx: float = 0,
        ry: float = 0,
        rz: float = 0,
    ) -> None:
        """Impose a motion on the supported DOFs of a node, such as a settlement. In other cases they stay at zero.

        Args:
            case: The name of the load case. A new name creates the case.
            node: The node's id.
            ux, uy, uz: The displacements, in m.
            rx, ry, rz: The rotations, in rad.
        """
        node = self._node(node)
        values = numbers(f"the displacement of node {node}", DOFS, (ux, uy, uz, rx, ry, rz))
        self._data.displacements.append(Load(self._case(case), node, values))

    def add_combination(self, name: str, factors: Mapping[str, float]) -> None:
        """Name a factored sum of load cases, which ``sf.static`` then solves like a case.

        Args:
            name: The combination's name.
            factors: The factor of each case, as in {"G": 1.35, "Q": 1.5}.
        """
        if instance("A combination's name", name, str) in self._data.cases:
            raise InputError(f"{name!r} is already a load case; give the combination another name.")
        self._data.combinations[name] = {
            choice("load case", case, self._data.cases): finite(f"combination {name!r}: factor of {case!r}", factor)
            for case, factor in instance(f"combination {name!r}: factors", factors, Mapping).items()
        }

    def add_mass(self, node: int, mass: float, dofs: str = "ux uy uz") -> None:
        """Add mass to a node. It has no weight.

        Args:
            node: The node's id.
            mass: In t, or in t·m² for rotations.
            dofs: The DOFs that get it.
        """
        node = self._node(node)
        owner = f"the mass at node {node}"
        mass, values = non_negative(owner, mass), [0.0] * 6
        for dof in dof_indices(owner, dofs):
            values[dof] = mass
        self._data.masses.append(NodeValues(node, tuple(values)))

    def _add_load_mass(self, case: str, node: int, weight: float, polar: float = 0.0) -> None:
        """Count more, or less, of a case's weight as lumped horizontal mass at a node. It loads nothing."""
        node = self._node(node)
        values = numbers(f"the mass from loads at node {node}", ("weight", "polar"), (weight, polar))
        self._data.load_masses.append(Load(self._case(case), node, values))

    def mass_from_loads(self, factors: Mapping[str, float], dofs: str = "ux uy uz") -> None:
        """Count the downward loads of some cases as mass, in place of any earlier choice.

        Self-weight is left out, because density always gives mass.

        Args:
            factors: The share of each case, as in {"G": 1, "Q": 0.5}.
            dofs: The directions in which that mass acts, among "ux uy uz".
        """
        chosen = dof_indices("mass_from_loads", dofs)
        if not chosen or max(chosen) > 2:
            raise InputError(f"mass_from_loads: dofs is {dofs!r}; choose among ux, uy and uz.")
        self._data.mass_factors = {
            case: non_negative(f"mass_from_loads: the factor of {case!r}", factor)
            for case, factor in instance("mass_from_loads: factors", factors, Mapping).items()
        }
        self._data.mass_dofs = chosen


def _ends(owner: str, intensity: Any) -> Any:
    if isinstance(intensity, int | float | str) or not getattr(intensity, "shape", hasattr(intensity, "__len__")):
        return intensity, intensity
    if len(intensity) != 2:
        raise InputError(f"{owner}: give each intensity as a number or a pair, and other shapes as several trapezoids.")
    return intensity
