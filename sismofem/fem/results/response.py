"""The accessors that static, spectrum and combined results share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..._checks import between, choice, identifier, listing, vector
from ..._notes.cautions import Ranked, parts_of
from ..._plotting import View, checked_plot
from ..._table import FilePath, Table, Tabulated
from ..._types import Floats, Ints, Language
from ...errors import Note, warn
from .. import cautions
from ..structure import Structure
from . import tables as result_tables
from .audit import Audit
from .balance import audit_states
from .by_floor import BARE_MOTION, DRIFT, MOTION, FloorResults
from .cuts import horizontal_cut
from .states import States

Quantity = Callable[[States], Floats]

Plotted = Literal["deformed", "N", "Vy", "Vz", "T", "My", "Mz", "Nx", "Ny", "Nxy", "Mx", "Mxy", "Qx", "Qy"]


class Response(Tabulated, ABC):
    """A subclass only says how to go from a quantity's value in each state to its one reported value."""

    structure: Structure
    name: str = ""
    warnings = Ranked(empty_by_default=True)
    angle: float = 0.0  # degrees from X and Y to the directions of its storey results

    @abstractmethod
    def evaluate(self, quantity: Quantity) -> Floats:
        """Any linear function of the states, which has one leading entry a state, combined as this result is."""

    def _node(self, node: int) -> int:
        return identifier("node", node, len(self.structure.coordinates))

    def _caution(self, note: Note) -> None:
        """Warn once for each kind of caution, when a value it concerns is read."""
        if all(old.template != note.template for old in parts_of(self.warnings)):
            vars(self)["warnings"] = (*self.warnings, note)
            warn(note)

    def displacement(self, node: int) -> Floats:
        """ux, uy, uz, rx, ry, rz."""
        node = self._node(node)
        return self.evaluate(lambda states: states.displacements[:, node])

    @property
    def all_displacements(self) -> Floats:
        """(nodes, 6)."""
        return self.evaluate(lambda states: states.displacements)

    def reaction(self, node: int) -> Floats:
        """fx, fy, fz, mx, my, mz from the node's supports and ground springs."""
        node = self._node(node)
        self._check_supports(node)
        return self.evaluate(lambda states: states.reactions[:, node])

    @property
    def all_reactions(self) -> Floats:
        """(nodes, 6)."""
        self._check_supports()
        return self.evaluate(lambda states: states.reactions)

    def _check_supports(self, node: int | None = None) -> None:
        shared = cautions.shared_supports(self.structure)
        if len(shared) and (node is None or node in shared):
            self._caution(
                Note(
                    "The supports of nodes {nodes} are on one rigid body, so only the sum of their reactions is "
                    "determinate. Use springs to find each one's share.",
                    nodes=listing(shared),
                )
            )

    @cached_property
    def _axially_locked(self) -> Ints:
        return cautions.axially_locked(self.structure)

    def _along(self, frame: int, at: Any, method: str) -> Floats:
        which = [identifier("frame", frame, len(self.structure.frames))]
        if isinstance(at, str) and choice("at", at, ["faces"]):
            frames = self.structure.frames
            at = np.array([0, 1]) + frames.faces[frame] / frames.length[frame] * [1, -1]
        places = [between(f"frame {frame}: at, a fraction of the length,", a, 0, 1) for a in np.atleast_1d(at)]
        values = self.evaluate(
            lambda states: np.concatenate([getattr(states, method)(a, which) for a in places], axis=1)
        )
        return values if np.ndim(at) else values[0]

    def frame_forces(self, frame: int, at: float | Iterable[float] | Literal["faces"] = 0.5) -> Floats:
        """N, Vy, Vz, T, My, Mz in local axes at a fraction of the length, or a row for each of several.

        "faces" gives two rows, at the faces of the joints.
        """
        forces = self._along(frame, at, "frame_forces")
        if frame in self._axially_locked:
            self._caution(cautions.axial_note(np.array([frame])))
        return forces

    def frame_displacement(self, frame: int, at: float | Iterable[float] = 0.5) -> Floats:
        """The member's own motion in global axes, which at a released end differs from its node's."""
        return self._along(frame, at, "frame_displacements")

    @property
    def all_frame_forces(self) -> Floats:
        """(frames, 2 ends, 6)."""
        if len(self._axially_locked):
            self._caution(cautions.axial_note(self._axially_locked))
        return self.evaluate(lambda states: states.end_forces)

    def link_force(self, link: int) -> float:
        """Positive in tension; for a hinge, the member's moment there."""
        link = identifier("link", link, len(self.structure.links))
        return self.evaluate(lambda states: states.link_forces[:, link : link + 1])[0].item()

    def link_deformation(self, link: int) -> float:
        """The motion of node j relative to node i; for a hinge, its rotation."""
        link = identifier("link", link, len(self.structure.links))
        return self.evaluate(lambda states: states.link_deformations[:, link : link + 1])[0].item()

    def shell_forces(self, shell: int) -> Floats:
        """Nx, Ny, Nxy, Mx, My, Mxy, Qx, Qy per metre at the centre, in local axes."""
        shell = identifier("shell", shell, len(self.structure.shells))
        return self.evaluate(lambda states: states.shell_forces[:, shell])

    @property
    def all_shell_forces(self) -> Floats:
        """(shells, 8)."""
        return self.evaluate(lambda states: states.shell_forces)

    @cached_property
    def by_floor(self) -> FloorResults:
        """Displacement, drift, worst column, shear and overturning of every floor of every tower."""
        return FloorResults(self.structure, self.evaluate, self.angle)

    @property
    def floor_displacements(self) -> Floats:
        """(storeys, 3): ux, uy, rz at the centre of mass, bottom first. Of several floors on a level, the largest."""
        floors = self.structure.floors
        values = floors.governing(self.evaluate(MOTION.turned(self.angle)))
        if floors.counts.all():
            return values
        return np.where(floors.counts[:, None], values, self.evaluate(BARE_MOTION.turned(self.angle)))

    @property
    def drifts(self) -> Floats:
        """(storeys, 3): the same, relative to what holds the floor's columns."""
        return self.structure.floors.governing(self.evaluate(DRIFT.turned(self.angle)), drift=True)

    def section_cut(
        self, z: float, group: str | None = None, about: Iterable[float] | None = None, side: str = "above"
    ) -> Floats:
        """Fx, Fy, Fz, Mx, My, Mz in global axes across the level ``z`` of a named group, or of the whole model.

        It is what the part above exerts on the part below, so Fz is positive in tension. ``side`` says whether the
        cut runs just "above" or "below" the nodes at that level. Moments are ``about`` a point, by default the
        centroid of the cut area. The forces in links and constraints are included.
        """
        point = None if about is None else vector("section_cut: about", about, 3)
        return self.evaluate(horizontal_cut(self.structure, z, group, point, choice("side", side, ("above", "below"))))

    def tables(self) -> list[Table]:
        return [*self._summary(), *result_tables.details(self.structure, self.evaluate)]

    def _summary(self) -> list[Table]:
        return [result_tables.extremes(self.name or "Result", self.structure, self.evaluate)]

    @checked_plot()
    def plot(
        self,
        quantity: Plotted = "deformed",
        *,
        on: Literal["frames", "shells"] | None = None,
        scale: float = 1.0,
        sections: bool = True,
        animate: bool | None = None,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        view: View | None = None,
        size: tuple[int, int] | None = None,
    ) -> Any:
        """Show the deformed shape, the diagram of a frame force or the map of a shell force, in 3D.

        ``on`` says whose "My" is meant when there are both frames and shells.
        ``scale`` multiplies the magnification, ``sections=False`` draws lines, and a .gif implies ``animate``.
        ``path`` saves a .png or .gif file and is returned; ``show=False`` returns the PyVista plotter.
        """
        from ... import viz

        animate = viz.animates(animate, path)
        scene = viz.response_scene(self, quantity, on=on, scale=scale, sections=sections, animate=animate)
        return viz.render(scene, path, show, view, size, title)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the tables (.xlsx, .csv), or the displacements and forces for ParaView (.vtu)."""
        from ...io.export import export_response

        export_response(self, path, language)


class StaticResult(Response):
    """The response to one load case or combination."""

    members: Any = None  # in a nonlinear run, the forces and damage of concrete members

    def __init__(self, states: States, name: str, warnings: Iterable[Note] = (), angle: float = 0.0) -> None:
        self.states = states
        self.angle = angle
        self.structure = states.structure
        self.name = name
        self.warnings = tuple(warnings)

    def evaluate(self, quantity: Quantity) -> Floats:
        return np.array(quantity(self.states)[0])

    @cached_property
    def audit(self) -> Audit:
        """The statics check: reactions against loads, and a cut against both."""
        return audit_states(self.states)

    def _summary(self) -> list[Table]:
        return [*super()._summary(), self.audit.table()]
