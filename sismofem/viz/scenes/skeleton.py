"""The points that drawn shapes follow as a structure deforms. Nothing here needs OpenGL."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..._types import Floats, Ints
from ...fem.results.states import States
from ...fem.structure import Structure
from .body import Anchors, Body


class Skeleton(Anchors):
    """The anchors of a drawing: every node, and then the ``stations`` along every frame."""

    def __init__(self, structure: Structure, stations: Floats | None = None) -> None:
        self.structure = structure
        frames = len(structure.frames)
        nodes = len(structure.coordinates)
        if stations is None:
            station_count = 17 if frames < 100 else 9 if frames < 3000 else 5
            stations = np.linspace(0, 1, station_count)
        self.stations = stations
        per_frame = len(stations)
        self.along: Ints = nodes + np.arange(frames * per_frame).reshape(frames, per_frame)
        frame_ends = structure.coordinates[structure.frames.nodes.T]
        i, j = frame_ends[:, :, None]
        on_frames = i + stations[:, None] * (j - i)
        positions = np.vstack([structure.coordinates, on_frames.reshape(-1, 3)])
        longest_side = float(np.ptp(structure.coordinates, axis=0).max())
        super().__init__(positions, extent=longest_side or 1.0)

    @cached_property
    def bay(self) -> float:
        """A typical member length, which sizes the symbols."""
        lengths = self.structure.frames.length
        typical = np.median(lengths) if len(lengths) else 0.0
        return float(np.clip(typical, self.extent / 12, self.extent / 2))

    def motion(self, states: States) -> Floats:
        """(k, anchors, 6). Members follow their own deflected shapes, with releases, hinges and span loads."""
        if not self.along.size:
            return states.displacements
        inside = np.stack([states.frame_displacements(at) for at in self.stations], axis=2)
        return np.concatenate([states.displacements, inside.reshape(len(states), -1, 6)], axis=1)

    def magnification(self, motion: Floats) -> float:
        """The factor that makes a ``motion`` (..., anchors, 6) plain to see without tangling the drawing."""
        shift, turn = (np.linalg.norm(part, axis=-1).max() for part in (motion[..., :3], motion[..., 3:]))
        largest = max(shift / (0.09 * self.extent), turn / 0.45)
        return float(1 / largest) if largest else 1.0

    def centrelines(self) -> Body:
        segments = np.stack([self.along[:, :-1], self.along[:, 1:]], axis=2).reshape(-1, 2)
        return Body.on_anchors(segments, np.repeat(np.arange(len(self.along)), len(self.stations) - 1))
