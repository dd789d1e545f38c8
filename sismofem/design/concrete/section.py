"""Reinforced concrete sections to EN 1992-1-1: strength under N, My and Mz, and moment against curvature."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull

from ..._checks import between, choice, finite, instance, vector
from ..._plotting import Language, checked_plot
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Floats
from ...codes.en1992 import materials
from ...errors import InputError, Note
from ...materials.section import Section
from ...units import MPa
from .resistance import Rings, failure_surface, rings_of
from .strain_planes import CRUSH, PEAK, outline_forces, steel_forces


class ConcreteSection(Tabulated):
    """A reinforced section of any outline, under axial force and bending. Tension is positive.

    Args:
        section: A ``Section`` that has an outline.
        bars: The (y, z, area) of each bar, in m from the centroid and in m².
        fck: The strength of the concrete, in kPa, up to C50.
        fyk: The yield strength of the bars, in kPa.
        gamma_c, gamma_s: The partial factors of the concrete and of the steel.
    """

    def __init__(
        self,
        section: Section,
        bars: Iterable[Sequence[float]],
        fck: float,
        fyk: float = 500 * MPa,
        gamma_c: float = 1.5,
        gamma_s: float = 1.15,
    ) -> None:
        self.section, self.shape = section, shape_of(section)
        self.bars = np.array([vector("A bar, (y, z, area),", bar, 3) for bar in bars]).reshape(-1, 3)
        y, z, areas = self.bars.T
        is_sound = (areas > 0) & shapely.contains_xy(self.shape, y, z)
        if not (len(self.bars) and is_sound.all()):
            raise InputError("ConcreteSection: give bars with an area, inside the section, measured from its centroid.")
        self.fck = between("fck, in kPa and up to C50 (30 * sf.units.MPa),", fck, 8 * MPa, 50 * MPa)
        self.fyk = between("fyk, in kPa (500 * sf.units.MPa),", fyk, 200 * MPa, 700 * MPa)
        self.gamma_c = between("gamma_c", gamma_c, 1, 2)
        self.fcd = materials.design_strength(self.fck, self.gamma_c)
        self.fyd = materials.design_strength(self.fyk, between("gamma_s", gamma_s, 1, 2))

    @cached_property
    def corners(self) -> Floats:
        """The points (y, z) of the outline and of any holes, in m."""
        return shapely.get_coordinates(self.shape)

    @cached_property
    def _rings(self) -> Rings:
        return rings_of(self.shape)

    def _forces(self, planes: Floats) -> Floats:
        return outline_forces(self._rings, planes, self.fcd) + steel_forces(self.bars, planes, self.fyd)

    @cached_property
    def _facets(self) -> Floats:
        """Rows f with f·(N, My, Mz) ≤ 1 inside the failure surface."""
        surface = failure_surface(self._rings, self.bars, self.fcd, self.fyd).forces.reshape(-1, 3)
        scale = np.abs(surface).max(axis=0)
        planes = ConvexHull(surface / scale).equations
        normals, distances = planes[:, :3], -planes[:, 3:]
        return normals / distances / scale

    def capacity_factor(self, N: Any, My: Any = 0.0, Mz: Any = 0.0) -> Any:
        """Find the factor by which the forces can grow together before the section fails. Under 1, it has failed.

        Args:
            N: The axial force in kN, negative in compression. Arrays of forces are checked at once.
            My, Mz: The moments, in kN·m.
        """
        demands = np.stack(np.broadcast_arrays(N, My, Mz), axis=-1).astype(float)
        finite("N, My or Mz", demands.sum())
        batches = np.array_split(demands.reshape(-1, 3), 1 + demands.size // 1500)
        uses = [(batch @ self._facets.T).max(axis=1, initial=1e-300) for batch in batches]
        factors = 1 / np.concatenate(uses)
        return factors.reshape(demands.shape[:-1])[()]

    def interaction(self, axis: str = "y") -> tuple[Floats, Floats]:
        """Find the interaction diagram for bending about one axis alone.

        Args:
            axis: "y" or "z".

        Returns:
            The arrays N, in kN, and M, in kN·m, of a closed curve.
        """
        about_y = choice("axis", axis, ("y", "z")) == "y"
        width, depth = np.ptp(self.corners, axis=0)
        turn = np.linspace(0, 2 * pi, 241)
        N = np.cos(turn)
        M = np.sin(turn) * (depth if about_y else width) / 5
        factors = self.capacity_factor(N, My=M) if about_y else self.capacity_factor(N, Mz=M)
        return factors * N, factors * M

    def moment_curvature(self, N: float = 0.0, axis: str = "y") -> MomentCurvature:
        """Bend the section in the positive sense until it crushes, with no concrete in tension.

        Args:
            N: The constant axial force in kN, negative in compression.
            axis: The axis of bending, "y" or "z".

        Returns:
            A ``MomentCurvature``.
        """
        about_y = choice("axis", axis, ("y", "z")) == "y"
        if self.capacity_factor(N) <= 1:
            raise InputError(f"The section cannot carry N = {N:g} kN; compression is negative.")
        towards_tension = np.array([0.0, 1.0] if about_y else [-1.0, 0.0])
        heights = self.corners @ towards_tension
        outer_bar = np.max(self.bars[:, :2] @ towards_tension)
        curvature = np.geomspace(1e-5, 0.2, 300) / np.ptp(heights)
        strain, forces = self._balanced(np.outer(curvature, towards_tension), N)
        moment = forces[:, 1 if about_y else 2]

        # First yield of the steel, or the concrete's peak strain if that comes first.
        in_concrete = -(strain + curvature * heights.min())
        in_steel = strain + curvature * outer_bar
        progress = np.maximum(in_steel * materials.STEEL_E / self.fyd, in_concrete / PEAK)
        inertia = self.section.Iy if about_y else self.section.Iz
        uncrushed = in_concrete <= CRUSH
        return MomentCurvature(
            curvature=curvature[uncrushed],
            moment=moment[uncrushed],
            yield_curvature=float(np.interp(1, progress, curvature)),
            yield_moment=float(np.interp(1, progress, moment)),
            gross_stiffness=materials.mean_modulus(materials.mean_strength(self.fck)) * inertia,
        )

    def _balanced(self, gradients: Floats, N: float) -> tuple[Floats, Floats]:
        """For each gradient of strain, the axial strain that gives ``N``, by bisection, and the forces then."""
        low, high = np.full(len(gradients), -0.3), np.full(len(gradients), 0.3)
        for _ in range(32):
            strain = (low + high) / 2
            forces = self._forces(np.column_stack([strain, gradients]))
            is_short = forces[:, 0] < N
            low = np.where(is_short, strain, low)
            high = np.where(is_short, high, strain)
        return strain, forces

    def tables(self) -> list[Table]:
        steel = self.bars[:, 2].sum()
        columns = [
            Column("Bars"),
            Column("As", "cm²", ".1f"),
            Column("ρ", "%", ".2f"),
            Column("fcd", "MPa", ".1f"),
            Column("fyd", "MPa", ".0f"),
        ]
        return [
            Table(
                "Concrete section",
                columns,
                [(len(self.bars), 1e4 * steel, 100 * steel / self.shape.area, self.fcd / MPa, self.fyd / MPa)],
            )
        ]

    @checked_plot()
    def plot(
        self,
        demands: ArrayLike = (),
        *,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Chart the interaction diagrams about both axes.

        Args:
            demands: Points (N, My, Mz) to mark, in kN and kN·m.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from ... import viz

        chart = viz.Chart(language)
        viz.interaction(chart, self, demands)
        return chart.deliver(title, path, show)


@dataclass(frozen=True, repr=False, eq=False)
class MomentCurvature(Tabulated):
    """The curve of a section's moment against its curvature.

    Attributes:
        curvature: In 1/m.
        moment: In kN·m.
        yield_curvature, yield_moment: Those at the first yield of the steel, or at the concrete's peak strain if that
            comes first.
        gross_stiffness: Ecm·I, in kN·m².
        cracked_ratio: The secant stiffness at first yield over the gross one, which serves as a frame's modifier.
    """

    curvature: Floats
    moment: Floats
    yield_curvature: float
    yield_moment: float
    gross_stiffness: float

    @property
    def cracked_ratio(self) -> float:
        """The secant stiffness at first yield over the gross: a frame modifier."""
        return self.yield_moment / self.yield_curvature / self.gross_stiffness

    def _summary(self) -> list[Table]:
        columns = [
            Column("Yield moment", "kN·m", ".1f"),
            Column("Largest moment", "kN·m", ".1f"),
            Column("Cracked EI/gross", "", ".2f"),
        ]
        return [Table(Note("Moment-curvature"), columns, [(self.yield_moment, self.moment.max(), self.cracked_ratio)])]

    def tables(self) -> list[Table]:
        columns = [Column("Curvature", "1/m"), Column("Moment", "kN·m")]
        return [*self._summary(), Table("Curve", columns, zip(self.curvature, self.moment, strict=True))]

    @checked_plot()
    def plot(
        self, *, path: FilePath | None = None, show: bool = True, title: str | None = None, language: Language = "en"
    ) -> Any:
        """Chart the moment against the curvature, with the secant to first yield.

        Args:
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from ... import viz

        chart = viz.Chart(language)
        viz.moment_curvature(chart, self)
        return chart.deliver(title, path, show)


def shape_of(section: Section) -> shapely.Polygon:
    if not instance("section", section, Section).outline:
        raise InputError(
            "A concrete check needs the section's shape; make it with Section.rectangle or Section.polygon."
        )
    return shapely.Polygon(section.outline, section.holes)
