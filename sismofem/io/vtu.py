"""Models and results as VTK grids. Point n is node n; the cells are frames, then shells, then links."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from .._types import Floats
from .._workers import soon
from ..fem.cautions import axially_locked
from ..fem.results.tables import FRAME_FORCES, SHELL_FORCES, Evaluate
from ..fem.structure import Structure
from .vtu_file import Fields, write_vtu


class Grid:
    """Cell fields are given by kind of element, and are NaN on the other kinds."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        frames, shells, links = structure.frames.nodes, structure.shells.nodes, structure.links.nodes
        triangle, hinge = shells[:, 3] < 0, structure.links.frame >= 0
        blocks = [
            ("line", "frame", np.ones(len(frames), bool), frames),
            ("quad", "shell", ~triangle, shells),
            ("triangle", "shell", triangle, shells[:, :3]),
            ("line", "link", ~hinge, links),
            ("vertex", "link", hinge, links[:, :1]),
        ]
        self.cells = [(shape, nodes[chosen]) for shape, _, chosen, nodes in blocks if chosen.any()]
        self.ids = [(kind, np.flatnonzero(chosen)) for _, kind, chosen, _ in blocks if chosen.any()]
        if not self.cells:  # masses on springs
            every = np.arange(len(structure.coordinates))
            self.cells, self.ids = [("vertex", every[:, None])], [("node", every)]
        self.locked = axially_locked(structure)

    def write(self, path: Path, points: Fields, cells: dict[str, Fields], compressed: bool = True) -> None:
        kinds = list(dict(self.ids))
        data = {}
        for kind in kinds:
            data[f"{kind}_id"] = [ids if own == kind else np.full(len(ids), -1) for own, ids in self.ids]
        for kind in kinds:
            for name, values in cells.get(kind, {}).items():
                data[name] = [values[ids] if own == kind else np.full(len(ids), np.nan) for own, ids in self.ids]
        points = {"fixed": self.structure.fixed.astype(np.uint8), **points}
        soon(write_vtu, path, self.structure.coordinates, self.cells, points, data, compressed)

    def write_model(self, path: Path) -> None:
        data = self.structure.data
        cells: dict[str, Fields] = {
            "frame": {"frame_area": np.array([frame.section.A for frame in data.frames])},
            "shell": {"shell_thickness": np.array([shell.thickness for shell in data.shells])},
        }
        self.write(path, {"mass": self.structure.nodal_mass[:, :3]}, cells)

    def write_shapes(self, path: Path, shapes: Iterable[Floats]) -> None:
        modes = {f"mode_{k}": shape[:, :3] for k, shape in enumerate(shapes, 1)}
        self.write(path, modes, {}, compressed=False)  # It would take most of the time, to save a fifth of the room.

    def write_response(self, path: Path, evaluate: Evaluate) -> None:
        structure = self.structure
        motion, reactions = evaluate(lambda s: s.displacements), evaluate(lambda s: s.reactions)
        points = {"displacement": motion[:, :3], "rotation": motion[:, 3:]}
        points |= {"reaction_force": reactions[:, :3], "reaction_moment": reactions[:, 3:]}
        cells: dict[str, Fields] = {}
        if len(structure.frames):
            ends = np.array(evaluate(lambda s: s.end_forces))
            ends[self.locked, :, 0] = np.nan  # a rigid constraint carries it, so the member's value means nothing
            cells["frame"] = {
                f"frame_{column.name}_{end}": ends[:, e, k]
                for k, column in enumerate(FRAME_FORCES)
                for e, end in enumerate("ij")
            }
        if len(structure.shells):
            forces = evaluate(lambda s: s.shell_forces)
            cells["shell"] = {f"shell_{column.name}": forces[:, k] for k, column in enumerate(SHELL_FORCES)}
        if len(structure.links):
            cells["link"] = {
                "link_force": evaluate(lambda s: s.link_forces),
                "link_deformation": evaluate(lambda s: s.link_deformations),
            }
        self.write(path, points, cells)
