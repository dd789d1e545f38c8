"""The result of an eigenvalue or Ritz analysis."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from copy import copy
from functools import cached_property
from typing import Any, Literal

import numpy as np
from scipy import linalg, sparse

from ..._checks import choice, count, positive
from ..._plotting import Language, View, checked_plot, once
from ..._table import Column, FilePath, Table, Tabulated
from ..._types import Bools, Floats, Ints
from ...errors import InputError, Note
from ...fem.results.audit import Audit
from ...fem.results.states import States
from ..algebra.eigen import clusters
from .inertia import Inertia
from .system import System

DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")
_ALIGNED_FIRST = (0, 1, 2, 5, 3, 4)  # Translations come first, then twist, then rocking.
_SIGN_WEIGHTS = np.array([1, 1, 1, 1e-3, 1e-3, 1])  # Rocking gives a mode its sign only if nothing else does.
_ROWS = 4096  # of the shapes at a time, which spares a copy of them all


def direction_indices(directions: str | Iterable[str]) -> list[int]:
    words = directions.replace(",", " ").split() if isinstance(directions, str) else directions
    return [DIRECTIONS.index(choice("direction", word, DIRECTIONS)) for word in words]


class Modes(Tabulated):
    """Natural modes or Ritz vectors, with the longest period first. ``len(modes)`` is their number.

    Six columns stand for x, y, z, rx, ry and rz, with the rotations about the centre of the free mass.

    Attributes:
        periods: (modes,), in s.
        frequencies: (modes,), in Hz.
        omega: (modes,), in rad/s.
        shapes: (modes, nodes, 6), scaled to a unit modal mass.
        participation: (modes, 6): the participation factors.
        effective_masses: (modes, 6), in t, or t·m² for rotations.
        mass_ratios: (modes, 6): those over ``free_mass``.
        total_mass: All the mass of the model, in t.
        free_mass: (6,): the mass that the supports leave free to move.
        natural: (modes,): False for a Ritz vector, which may stand for many modes and whose period need not be a
            natural one.
        audit: The ``Audit`` of their balance and of their count.
    """

    def __init__(
        self,
        system: System,
        flexibility: Floats,
        shapes: Floats,
        complete: bool,
        warnings: Iterable[Note] = (),
    ) -> None:
        """From 1/ω² and shapes over the free DOFs."""
        self.system, self.structure, inertia = system, system.structure, system.inertia
        self.warnings = (*system.warnings, *warnings)
        self.complete = complete
        self.audit = Audit()
        self.total_mass, self.free_mass = inertia.total, inertia.free
        self._inertia = inertia
        given = shapes.T @ inertia.loads
        mix = _aligned(_unit_mass(shapes, system.M), given, flexibility, inertia)
        self.omega: Floats = flexibility**-0.5
        self.periods: Floats = 2 * np.pi / self.omega
        self.participation: Floats = mix.T @ given
        self.effective_masses: Floats = self.participation**2
        self.mass_ratios: Floats = self.effective_masses / np.where(inertia.free > 0, inertia.free, np.inf)
        self.natural: Bools = np.ones(len(flexibility), dtype=bool)
        self._shapes = shapes @ mix

    def __len__(self) -> int:
        return len(self.periods)

    def first(self, n: int) -> Modes:
        """Keep only the longest modes.

        Args:
            n: How many.

        Returns:
            The ``Modes`` that are kept.
        """
        if count("first: n", n) >= len(self):
            return self
        kept = copy(self)
        vars(kept).pop("states", None)
        for name in ("omega", "periods", "participation", "effective_masses", "mass_ratios", "natural"):
            setattr(kept, name, getattr(self, name)[:n])
        kept._shapes, kept.complete = self._shapes[:, :n], False
        return kept

    @property
    def frequencies(self) -> Floats:
        """Hz."""
        return 1 / self.periods

    @cached_property
    def states(self) -> States:
        u = self.structure.constraints.T @ self._shapes
        inertia = self.structure.M @ u
        inertia *= self.omega**2
        return States(self.structure, u.T, inertia.T)

    def missing_mass(self, acceleration: Floats) -> States:
        """The static response, to a ground ``acceleration`` (3,), of the mass that the modes leave out."""
        structure = self.structure
        rigid = structure.M @ structure.rigid_body()[:, :3] @ acceleration
        participation = self.participation[:, :3] @ acceleration
        rest = rigid - (participation / self.omega**2) @ self.states.loads
        rest[np.abs(structure.constraints.T).sum(axis=1) == 0] = 0
        return self.system.solve(rest[None]).condensed

    def motion(self, amplitudes: Floats) -> Floats:
        """(k, all DOFs): sums of the modes, with ``amplitudes`` (k, modes) or (modes,)."""
        return (self.structure.constraints.T @ (self._shapes @ np.atleast_2d(amplitudes).T)).T

    @property
    def shapes(self) -> Floats:
        """(modes, nodes, 6)."""
        return self.states.displacements.copy()

    def dominant(self, direction: str) -> int:
        """Return the index, from 0, of the mode with most mass in a direction.

        Args:
            direction: "x", "y", "z", "rx", "ry" or "rz".
        """
        ratios = self.mass_ratios[self._listed, DIRECTIONS.index(choice("direction", direction, DIRECTIONS))]
        return int(self._listed[ratios.argmax()])

    @property
    def _listed(self) -> Ints:
        """All, but for Ritz vectors that only stand in for the modes after the natural ones."""
        return np.flatnonzero(self.natural | ~self.natural.any())

    def tables(self) -> list[Table]:
        shown = [0, 1, 2, 5]
        columns = [Column("Mode"), Column("Period", "s", ".4f"), Column("Frequency", "Hz", ".3f")]
        columns += [Column(f"{kind} {axis}", "%", ".1f") for kind in ("Mass", "Sum") for axis in ("X", "Y", "Z", "RZ")]
        share = 100 * self.mass_ratios[:, shown]
        listed = self._listed
        values = np.column_stack(
            [self.periods[listed], self.frequencies[listed], share[listed], share[listed].cumsum(0)]
        )
        rows = [[n + 1, *row] for n, row in zip(listed.tolist(), values, strict=True)]
        note = Note(
            "Total mass {total:.1f} t, of which {free:.1f} t is free to move.",
            total=self.total_mass,
            free=self.free_mass[:3].max(),
        )
        if len(listed) == len(self):
            return [Table("Modes", columns, rows, [note])]
        rows.append(["Ritz", None, None, *share[~self.natural].sum(axis=0), *share.sum(axis=0)])
        rest = Note(
            "The last row adds up {n} Ritz vectors. They stand for all the modes that are not listed, and have no "
            "natural periods.",
            n=len(self) - len(listed),
        )
        return [Table("Modes", columns, rows, [note, rest])]

    @checked_plot(
        {"shape": "mode scale sections animate view size", "spectrum": "site longest language"}, numbered="shape"
    )
    def plot(
        self,
        kind: int | Literal["shape", "spectrum"] = "shape",
        which: Any = None,
        *,
        mode: int | None = None,
        site: Callable[[float], float] | None = None,
        longest: float | None = None,
        scale: float = 1.0,
        sections: bool = True,
        animate: bool | None = None,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
        view: View | None = None,
        size: tuple[int, int] | None = None,
    ) -> Any:
        """Show a mode in 3D, as in ``plot(0)``, or chart the modes on a spectrum, as in ``plot("spectrum", site)``.

        Args:
            kind: "shape", "spectrum", or the index of a mode.
            which: The ``mode`` or the ``site``, given by position.
            mode: The index of the mode to show, from 0.
            site: The spectrum to chart.
            longest: The period at which that chart ends, in s. With None it is chosen for you.
            scale: A factor on the automatic magnification.
            sections: False draws the members as lines.
            animate: Whether the shape moves. A .gif path implies it.
            path: A picture file to write.
            show: False returns the PyVista plotter or the Matplotlib figure, and shows nothing.
            title, language: The heading, and the language of a chart, "en" or "es".
            view, size: Of a 3D view: "iso", "xz", "yz" or "plan", and (width, height) in pixels.
        """
        from ... import viz

        if kind == "spectrum":
            if (site := once("site", which, site)) is None:
                raise InputError('Modes.plot: the spectrum is missing; call plot("spectrum", site).')
            chart = viz.Chart(language)
            chart.draw(viz.spectrum(chart.language, site, self, longest=longest))
            return chart.deliver(title, path, show)
        if not isinstance(kind, str):
            which = once("mode", kind, which)
        mode = once("mode", which, mode)
        mode, animate = 0 if mode is None else mode, viz.animates(animate, path)
        plain = show and sections and scale == 1 and all(option is None for option in (path, title, view, size))
        if plain and viz.needs_viewer():
            return viz.show_in_notebook(self, mode, animate)
        scene = viz.mode_scene(self, mode, scale=scale, sections=sections, animate=animate)
        return viz.render(scene, path, show, view, size, title)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the modes to a file.

        Args:
            path: A .xlsx or .csv file for the tables. For ParaView, a .vtu file has the shapes together, and a .pvd
                file has them as a series.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_shapes

        export_shapes(self, path, language)


def _unit_mass(shapes: Floats, M: sparse.csr_array) -> Floats:
    """The sums of the shapes that have unit mass.

    This is Gram-Schmidt from the first mode on, which also clears the high modes of round-off from the low ones.
    """
    heavy, shapes = np.flatnonzero(np.diff(M.indptr)), np.ascontiguousarray(shapes)
    gram = sum(shapes[rows].T @ (M[rows] @ shapes) for rows in np.split(heavy, range(_ROWS, len(heavy), _ROWS)))
    return linalg.solve_triangular(linalg.cholesky(gram), np.eye(shapes.shape[1]))


def _aligned(mix: Floats, participation: Floats, flexibility: Floats, inertia: Inertia) -> Floats:
    """Turn repeated modes onto the axes and fix the signs, so that results do not depend on the solver.

    The modes are the sums ``mix`` of shapes with this ``participation``.
    """
    free_mass = np.where(inertia.free > 0, inertia.free, np.inf)
    shares = mix.T @ participation / np.sqrt(free_mass)  # (modes, directions)
    label = clusters(flexibility)
    for repeated in np.flatnonzero(np.bincount(label) > 1):
        twins = np.flatnonzero(label == repeated)
        turn = _onto_axes(shares[twins])
        mix[:, twins] = mix[:, twins] @ turn
        shares[twins] = turn.T @ shares[twins]

    leading = np.argmax(np.abs(shares) * _SIGN_WEIGHTS, axis=1)
    is_backwards = shares[np.arange(len(shares)), leading] < 0
    return mix * np.where(is_backwards, -1.0, 1.0)


def _onto_axes(shares: Floats) -> Floats:
    """The rotation of some modes of one period that gives the first all their X, the second all their Y, and so on."""
    excited = [axis for axis in _ALIGNED_FIRST if np.linalg.norm(shares[:, axis]) > 1e-6]
    any_others = np.eye(len(shares))
    turn, _ = linalg.qr(np.hstack([shares[:, excited], any_others]))
    return turn


def mass_target(mass_ratio: float) -> float:
    ratio = positive("mass_ratio", mass_ratio)
    if ratio > 1:
        raise InputError(f"mass_ratio is {ratio:g}, which looks like a percentage; give a fraction such as 0.9.")
    return ratio - 1e-9


def modes_needed(modes: Modes, target: float, directions: list[int]) -> int | None:
    """How many of the modes reach ``target`` in every direction that has mass; None if all do not."""
    moving = [axis for axis in directions if modes.free_mass[axis] > 0]
    if not moving:
        raise InputError('No mass is free to move in the directions asked for; change them, as in directions="z".')
    reached = (modes.mass_ratios[:, moving].cumsum(axis=0) >= target).all(axis=1)
    label = clusters(modes.omega**-2)
    return int(np.sum(label <= label[reached.argmax()])) if reached.any() else None
