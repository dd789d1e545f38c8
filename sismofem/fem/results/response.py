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
    """The displacements and forces of a static case, a spectrum, a combination or an envelope.

    Displacements are in m and rad, and forces in kN and kN·m. The peaks of a spectrum or of a history have no sign.

    Attributes:
        all_displacements: (nodes, 6), as ``displacement`` gives them.
        all_reactions: (nodes, 6), as ``reaction`` gives them.
        all_frame_forces: (frames, 2 ends, 6), as ``frame_forces`` gives them.
        all_shell_forces: (shells, 8), as ``shell_forces`` gives them.
        by_floor: The ``FloorResults``: the drifts, shears and moments of every floor of every tower.
        floor_displacements: (storeys, 3): ux, uy and rz at the centre of mass, from the lowest level up. Of several
            floors on a level, it is the largest.
        drifts: (storeys, 3): the same, relative to what holds the floor's columns.
    """

    structure: Structure
    name: str = ""
    warnings = Ranked(empty_by_default=True)
    angle: float = 0.0  # degrees from X and Y to the directions of its storey results

    @abstractmethod
    def evaluate(self, quantity: Quantity) -> Floats:
        """Combine a quantity of your own in the way that this result is combined, such as mode by mode.

        A subclass need only say how to go from a quantity's value in each state to the one value that it reports.

        Args:
            quantity: A linear function of one argument, which has ``displacements``, ``reactions``, ``end_forces``,
                ``shell_forces`` and ``link_forces``. Each of those has a first axis of modes or states, which the
                function must keep, as in ``lambda modes: modes.displacements[:, top, 0]``.
        """

    def _node(self, node: int) -> int:
        return identifier("node", node, len(self.structure.coordinates))

    def _caution(self, note: Note) -> None:
        """Warn once for each kind of caution, when a value it concerns is read."""
        if all(old.template != note.template for old in parts_of(self.warnings)):
            vars(self)["warnings"] = (*self.warnings, note)
            warn(note)

    def displacement(self, node: int) -> Floats:
        """Return a node's ux, uy, uz, rx, ry and rz, in m and rad.

        Args:
            node: The node's id.
        """
        node = self._node(node)
        return self.evaluate(lambda states: states.displacements[:, node])

    @property
    def all_displacements(self) -> Floats:
        """(nodes, 6)."""
        return self.evaluate(lambda states: states.displacements)

    def reaction(self, node: int) -> Floats:
        """Return the Fx, Fy, Fz, Mx, My and Mz that a node's supports and ground springs exert, in kN and kN·m.

        Args:
            node: The node's id.
        """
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
        """Return a frame's N, Vy, Vz, T, My and Mz in its local axes, in kN and kN·m, with a row for each place if
        several.

        Tension is positive, and a sagging beam has a negative My.

        Args:
            frame: The frame's id.
            at: A fraction of its length from node i, several of them, or "faces" for the faces of its two joints.
        """
        forces = self._along(frame, at, "frame_forces")
        if frame in self._axially_locked:
            self._caution(cautions.axial_note(np.array([frame])))
        return forces

    def frame_displacement(self, frame: int, at: float | Iterable[float] = 0.5) -> Floats:
        """Return a frame's own motion in global axes, in m and rad. At a released end it differs from its node's.

        Args:
            frame: The frame's id.
            at: A fraction of its length from node i, or several.
        """
        return self._along(frame, at, "frame_displacements")

    @property
    def all_frame_forces(self) -> Floats:
        """(frames, 2 ends, 6)."""
        if len(self._axially_locked):
            self._caution(cautions.axial_note(self._axially_locked))
        return self.evaluate(lambda states: states.end_forces)

    def link_force(self, link: int) -> float:
        """Return a link's force in kN, positive in tension. For a hinge it is the member's moment there, in kN·m.

        Args:
            link: The id of the link or the hinge.
        """
        link = identifier("link", link, len(self.structure.links))
        return self.evaluate(lambda states: states.link_forces[:, link : link + 1])[0].item()

    def link_deformation(self, link: int) -> float:
        """Return the motion of a link's node j relative to its node i, in m. For a hinge it is its rotation, in rad.

        Args:
            link: The id of the link or the hinge.
        """
        link = identifier("link", link, len(self.structure.links))
        return self.evaluate(lambda states: states.link_deformations[:, link : link + 1])[0].item()

    def shell_forces(self, shell: int) -> Floats:
        """Return Nx, Ny, Nxy, Mx, My, Mxy, Qx and Qy at a shell's centre, in its local axes, in kN/m and kN·m/m.

        Args:
            shell: The shell's id.
        """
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
        """Return the Fx, Fy, Fz, Mx, My and Mz across a horizontal cut, in global axes, in kN and kN·m.

        They are what the part above exerts on the part below, so Fz is positive in tension. The forces in links and
        constraints are included.

        Args:
            z: The elevation of the cut, in m.
            group: The name of a group, such as a wall. None cuts the whole model.
            about: The point (x, y, z) about which moments are taken, in m. None means the centroid of the cut.
            side: Whether the cut runs just "above" or "below" the nodes at that level.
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
        """Show the deformed shape, the diagram of a frame force, or the map of a shell force, in 3D.

        Args:
            quantity: "deformed"; a frame's "N", "Vy", "Vz", "T", "My" or "Mz"; or a shell's "Nx", "Ny", "Nxy", "Mx",
                "My", "Mxy", "Qx" or "Qy".
            on: "frames" or "shells", to say whose "My" is meant when the model has both.
            scale: A factor on the automatic magnification.
            sections: False draws the members as lines.
            animate: Whether the shape moves. A .gif path implies it.
            path: A .png or .gif file to write.
            show: False returns the PyVista plotter and shows nothing.
            title, view, size: The heading; "iso", "xz", "yz" or "plan"; and (width, height) in pixels.
        """
        from ... import viz

        animate = viz.animates(animate, path)
        scene = viz.response_scene(self, quantity, on=on, scale=scale, sections=sections, animate=animate)
        return viz.render(scene, path, show, view, size, title)

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the result to a file.

        Args:
            path: A .xlsx or .csv file for the tables, or a .vtu file of the displacements and forces for ParaView.
            language: That of the tables, "en" or "es".
        """
        from ...io.export import export_response

        export_response(self, path, language)


class StaticResult(Response):
    """The ``Response`` to one load case or combination, which also has these attributes.

    Attributes:
        name: That of the case or the combination.
        members: The ``MemberResults`` of a nonlinear run of concrete members, and otherwise None.
        audit: The ``Audit`` of its reactions against its loads, and of a cut against both.
    """

    members: Any = None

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
