"""The result of a time history."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..._checks import between, instance
from ..._plotting import Language, View, checked_plot, once
from ..._table import FilePath, Table, Tabulated
from ..._types import Floats, Ints
from ...errors import InputError, Note
from ...fem.results.by_floor import BARE_MOTION, FloorResults
from ...fem.results.response import Response, StaticResult
from ...fem.results.states import States
from ..nonlinear.members.layout import unpacked
from ..nonlinear.members.results import MemberResults
from ..nonlinear.static import LoadPath
from . import tables as history_tables
from .damping import ModalDamping, Rayleigh
from .energy import Energy
from .recording import Recording
from .views import Peaks, Series

Kind = Literal["playback", "energy", "hysteresis", "displacement", "velocity", "acceleration", "base_shear", "storeys"]
_PLOT_OPTIONS = {
    "playback": "start end pictures scale sections animate view size",
    "energy": "language",
    "hysteresis": "which link language",
    **dict.fromkeys(("displacement", "velocity", "acceleration"), "which node dofs language"),
    "base_shear": "language",
    "storeys": "which limit language",
}


class History(Tabulated):
    """The result of ``time_history``. Each series has a row for each sample.

    Motion is relative to the ground, and includes that under gravity. Forces leave out those of Rayleigh and modal
    damping. Three columns stand for ux, uy and rz at a centre of mass, and two for X and Y. A row by storey is that of
    the floor that governs the level.

    Attributes:
        time: (samples,), in s.
        dt: The time step, in s.
        ground: (samples, 3): the acceleration of the ground, in m/s².
        floor_displacements, drifts: (samples, storeys, 3), in m and rad.
        floor_accelerations: (samples, storeys, 3), absolute, in m/s² and rad/s².
        base_shear: (samples, 2): all that reaches the ground, in kN. It is positive when the building is pushed the
            positive way.
        storey_shears: (samples, storeys, 2): across the whole of each storey, in kN.
        peak_drifts, peak_floor_accelerations: (storeys, 3): the largest sizes of those series.
        peak_drift_ratios: (floors, 2): of the worst column or wall of each floor.
        peak_accelerations_by_floor: (floors, 3), absolute.
        residual_drifts: (storeys, 3), signed: where the last state settles under gravity alone, or NaN if it cannot
            stand.
        residual_drifts_by_floor: (floors, 3): the same for every floor.
        peak_link_forces, peak_link_deformations: (links,), in kN and m, or in kN·m and rad.
        cumulative_plastic: (links,): the permanent deformation of each, added up in both directions.
        peaks: A ``Response`` with the largest size that each quantity reaches.
        by_floor: The ``FloorResults`` of those peaks.
        energy: The ``Energy`` balance.
        members: The ``MemberResults`` of a model from ``as_built``, and otherwise None.
        collapse_time: When a structure of concrete members fell, in s, or None if it did not.
        damping: The ``Rayleigh`` or ``ModalDamping`` that was used.
        audit: The ``Audit`` of the energy balance, and of the forces at one instant.
    """

    def __init__(
        self, recording: Recording, damping: Rayleigh | ModalDamping, ritz: int | None, warnings: Iterable[Note]
    ) -> None:
        shaking = recording.stepper.excitation
        self._recording, self._series = recording, Series(recording)
        self.structure, self.damping, self.ritz, self.dt = recording.structure, damping, ritz, shaking.dt
        self.warnings = tuple(warnings)
        self.time: Floats = shaking.dt * np.arange(recording.samples)
        self.ground: Floats = shaking.series[: recording.samples] @ shaking.directions  # (samples, 3), m/s²
        links = recording.end.bank.links
        dissipated = self._by_link(links["work"] - links["stored"] + links["first_stored"])
        self.energy = Energy(*recording.energy.T, by_link=dissipated)  # type: ignore[misc]
        self.cumulative_plastic = self._by_link(links["plastic"])  # (links,): permanent deformation, both ways
        self.audit: Any = None
        self.collapse_time: float | None = None  # when a structure of concrete members fell, which ended the run
        self.members: MemberResults | None = None  # of a model from ``sf.concrete.as_built``
        if len(self.structure.members):
            zones = unpacked(recording.end.bank.members).zones
            reached = np.ceil(zones["reached"] / self.dt - 1e-4)
            self.members = MemberResults(self.structure, zones, reached, recording.samples, recording.member_batches)
            self.warnings += self.members.warnings
        self.peaks: Response = Peaks(recording, "Peaks")

    def _by_link(self, values: Floats) -> Floats:
        every = np.zeros(len(self.structure.links))
        ids = self._recording.stepper.links.ids
        every[ids] = values[: len(ids)]
        return every

    def displacement(self, node: int) -> Floats:
        """Return a node's ux, uy, uz, rx, ry and rz: (samples, 6), in m and rad.

        Args:
            node: The node's id.
        """
        return self._recording.read("node", node)[:, 0]

    def velocity(self, node: int) -> Floats:
        """Return a node's velocity relative to the ground: (samples, 6), in m/s and rad/s.

        Args:
            node: The node's id.
        """
        return self._derivative(node, 1)

    def acceleration(self, node: int) -> Floats:
        """Return a node's absolute acceleration: (samples, 6), in m/s² and rad/s².

        Args:
            node: The node's id.
        """
        return self._derivative(node, 2) + self.ground @ np.eye(3, 6)

    def _derivative(self, node: int, order: int) -> Floats:
        """Newmark's own values zigzag where there is no mass, so there the displacements are differenced."""
        motion = self._recording.read("node", node)
        light = self.structure.M.diagonal()[6 * node : 6 * node + 6] == 0
        if len(motion) > 2:
            u = motion[:, 0, light]
            motion[:, 1, light] = np.gradient(u, self.dt, axis=0)
            motion[1:, 2, light] = np.pad(np.diff(u, 2, axis=0), ((0, 1), (0, 0)), "edge") / self.dt**2
        return motion[:, order]

    def link_deformation(self, link: int) -> Floats:
        """Return a link's deformation: (samples,), in m or rad. With ``link_force`` it gives the hysteresis loops.

        Args:
            link: The id of the link or the hinge.
        """
        return self._recording.read("link", link)[:, 0]

    def link_force(self, link: int) -> Floats:
        """Return the force of a link's law, without any Rayleigh damping: (samples,), in kN or kN·m.

        Args:
            link: The id of the link or the hinge.
        """
        return self._recording.read("link", link)[:, 1]

    def reaction(self, node: int) -> Floats:
        """Return a node's reactions: (samples, 6), as in ``Response.reaction``.

        Args:
            node: The node's id.
        """
        return np.moveaxis(self._series.reaction(node), -1, 0)

    def frame_forces(self, frame: int, at: float | Iterable[float] | Literal["faces"] = 0.5) -> Floats:
        """Return a frame's forces: (samples, 6), or (samples, places, 6), as in ``Response.frame_forces``.

        Args:
            frame: The frame's id.
            at: A fraction of its length from node i, several of them, or "faces" for the faces of its two joints.
        """
        return np.moveaxis(self._series.frame_forces(frame, at), -1, 0)

    def shell_forces(self, shell: int) -> Floats:
        """Return a shell's forces: (samples, 8), as in ``Response.shell_forces``.

        Args:
            shell: The shell's id.
        """
        return np.moveaxis(self._series.shell_forces(shell), -1, 0)

    def section_cut(
        self, z: float, group: str | None = None, about: Iterable[float] | None = None, side: str = "above"
    ) -> Floats:
        """Return the forces across a horizontal cut: (samples, 6).

        Args:
            z, group, about, side: As for ``Response.section_cut``.
        """
        return np.moveaxis(self._series.section_cut(z, group, about, side), -1, 0)

    @property
    def by_floor(self) -> FloorResults:
        """The peaks of every floor of every tower."""
        return self.peaks.by_floor

    def _governing(self, series: Floats, drift: bool = False) -> Floats:
        """(samples, storeys, 3): the whole series of the floor with the largest peak on each level."""
        floors = self.structure.floors
        return series.copy() if floors.plain else floors.governing(series, 1, drift, np.abs(series).max(axis=0))

    @property
    def floor_displacements(self) -> Floats:
        """(samples, storeys, 3): ux, uy, rz at the centre of mass of the governing floor, bottom first."""
        counts, values = self.structure.floors.counts, self._governing(self._recording.storey_series("motion"))
        return values if counts.all() else np.where(counts[:, None], values, self._recording.gauged(BARE_MOTION))

    @property
    def drifts(self) -> Floats:
        """The same, relative to what holds the floor's columns."""
        return self._governing(self._recording.storey_series("drift"), drift=True)

    @property
    def _accelerations(self) -> Floats:
        return self._recording.storey_series("acceleration") + self.ground[:, None] * [1, 1, 0]

    @property
    def floor_accelerations(self) -> Floats:
        """(samples, storeys, 3), absolute."""
        return self._governing(self._accelerations)

    @property
    def base_shear(self) -> Floats:
        """(samples, 2): along X and Y, all that reaches the ground; positive when pushed the positive way."""
        return self._recording.storey_series("ground shear")[:, 0].copy()

    @property
    def storey_shears(self) -> Floats:
        """(samples, storeys, 2): across the whole of each storey."""
        return self._recording.storey_series("cuts")[:, len(self.structure.floors.each) :, :2].copy()

    @property
    def peak_drifts(self) -> Floats:
        """(storeys, 3)."""
        return np.abs(self.drifts).max(axis=0)

    @property
    def peak_drift_ratios(self) -> Floats:
        """(floors, 2): along X and Y, of the worst column or wall of each floor."""
        return self.by_floor.drift_ratio.copy()

    @property
    def peak_floor_accelerations(self) -> Floats:
        """(storeys, 3)."""
        return np.abs(self.floor_accelerations).max(axis=0)

    @property
    def peak_accelerations_by_floor(self) -> Floats:
        """(floors, 3)."""
        return np.abs(self._accelerations).max(axis=0)

    @cached_property
    def residual_drifts_by_floor(self) -> Floats:
        """(floors, 3), signed: where the last state settles under gravity alone, or NaN if it cannot stand."""
        recording = self._recording
        path = LoadPath(self.structure)
        path.resume(recording.last_displacement(), recording.held, recording.end.bank)
        stands = path.step(recording.held)
        return (self.structure.floors.each.drift @ path.u).reshape(-1, 3) * (1 if stands else np.nan)

    @property
    def residual_drifts(self) -> Floats:
        """(storeys, 3): the same, of the governing floor."""
        return self.structure.floors.governing(self.residual_drifts_by_floor, drift=True)

    def _link_peaks(self, column: int, name: str) -> Floats:
        peaks = self._by_link(self._recording.end.bank.links[name])
        for link in np.flatnonzero(~self.structure.links.nonlinear):
            peaks[link] = np.abs(self._recording.read("link", link)[:, column]).max()
        return peaks

    @property
    def peak_link_deformations(self) -> Floats:
        """(links,)."""
        return self._link_peaks(0, "peak_d")

    @property
    def peak_link_forces(self) -> Floats:
        """(links,)."""
        return self._link_peaks(1, "peak_force")

    def at(self, time: float) -> StaticResult:
        """Read the whole structure at one instant.

        Args:
            time: In s. The nearest sample is taken.

        Returns:
            A ``StaticResult``.
        """
        sample = round(between("at: time", time, 0, self.time[-1] + self.dt / 4) / self.dt)
        ((_, states),) = self.snapshots([sample])
        return StaticResult(states, Note("t = {time:g} s", time=self.time[sample]))

    def snapshots(self, samples: Iterable[int]) -> Iterator[tuple[Ints, States]]:
        """The whole structure at these sample numbers, in ascending batches, from one pass through the history."""
        chosen = np.unique(list(samples))
        if len(chosen) and (chosen.dtype.kind not in "iu" or chosen[0] < 0 or chosen[-1] >= len(self.time)):
            raise InputError(f"snapshots: give whole sample numbers from 0 to {len(self.time) - 1}.")
        return self._recording.snapshots(chosen.astype(np.intp))

    def error_against(self, full: History) -> Table:
        """Measure how far this history is from another, as a check on a Ritz-reduced one.

        Args:
            full: A history of the same model and record, with the same step and duration.

        Returns:
            A ``Table`` of the errors.
        """
        both = self, instance("error_against: full", full, History)
        if self.structure.size != full.structure.size or not np.array_equal(self.time, full.time):
            raise InputError("error_against needs two histories of one model, with the same dt and duration.")
        quantities = {
            "Floor displacement": [h.floor_displacements[:, :, :2] for h in both],
            "Drift": [h.drifts[:, :, :2] for h in both],
            "Floor acceleration": [h.floor_accelerations[:, :, :2] for h in both],
            "Base shear": [h.base_shear for h in both],
            "Hysteretic energy": [h.energy.hysteretic for h in both],
        }
        return history_tables.errors(quantities)

    def tables(self) -> list[Table]:
        tables = self._summary()
        if len(links := self.structure.links):
            peaks = self.peak_link_forces, self.peak_link_deformations
            tables.append(history_tables.links(links.laws, *peaks, self.cumulative_plastic, self.energy.by_link))
        tables += [] if self.members is None else self.members.tables()
        tables.append(history_tables.series(self.time, self.base_shear, self.energy, self.floor_displacements))
        return tables if self.audit is None else [*tables, self.audit.table()]

    def _summary(self) -> list[Table]:
        values = self.residual_drifts_by_floor, self.peak_accelerations_by_floor
        notes = history_tables.method(self.base_shear, self.dt, self.damping, self.ritz)
        return [history_tables.storeys(self.by_floor, *values, notes), *self.energy.tables()]

    @checked_plot(_PLOT_OPTIONS)
    def plot(
        self,
        kind: Kind = "playback",
        which: Any = None,
        dofs: str | None = None,
        *,
        link: int | Iterable[int] | None = None,
        node: int | None = None,
        limit: float | None = None,
        start: float | None = None,
        end: float | None = None,
        pictures: int = 120,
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
        """Play the motion back in 3D, or chart a part of the history.

        Args:
            kind: "playback"; a node's "displacement", "velocity" or "acceleration"; the "hysteresis" of links;
                "storeys" for the peak drift ratios, shears and accelerations; or "energy" or "base_shear" against time.
            which: The ``node``, ``link`` or ``limit``, given by position.
            dofs: The node's DOFs to chart, such as "ux".
            link: One link's id, or several. None means the six that dissipate most.
            node: The node's id. None means the highest.
            limit: A drift ratio to draw beside those of the storeys.
            start, end: The times between which it is played back, in s. None means 6 s around the largest sway.
            pictures: The most pictures in the playback.
            scale: A factor on the automatic magnification.
            sections: False draws the members as lines.
            animate: Whether the shape moves. A .gif path implies it.
            path: A picture file to write.
            show: False returns the PyVista plotter or the Matplotlib figure, and shows nothing.
            title, language: The heading, and the language of a chart, "en" or "es".
            view, size: Of a 3D view: "iso", "xz", "yz" or "plan", and (width, height) in pixels.
        """
        from ... import viz

        if kind == "playback":
            animate = viz.animates(animate, path, on_screen=True)
            scene = viz.history_scene(
                self, start=start, end=end, pictures=pictures, scale=scale, sections=sections, animate=animate
            )
            return viz.render(scene, path, show, view, size, title)
        chart = viz.Chart(language)
        if kind == "energy":
            viz.energy(chart, self)
        elif kind == "base_shear":
            viz.base_shear(chart, self)
        elif kind == "hysteresis":
            viz.hysteresis(chart, self, once("link", which, link))
        elif kind == "storeys":
            viz.storeys(chart, self, once("limit", which, limit))
        else:
            trace = {"displacement": viz.displacement, "velocity": viz.velocity, "acceleration": viz.acceleration}[kind]
            trace(chart, self, once("node", which, node), dofs)
        return chart.deliver(title, path, show)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the history to a file.

        Args:
            path: A .xlsx or .csv file for the tables. For ParaView, a .vtu file has the peaks, and a .pvd file has up
                to 200 instants.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_history

        export_history(self, path, language)
