"""Drawable shapes. They know nothing of the model, so that the process which draws them need not import it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..._types import Floats, Ints


class Anchors:
    """The points that bodies ride on, and the size of the structure."""

    def __init__(self, positions: Floats, extent: float) -> None:
        self.positions, self.extent = positions, extent


@dataclass(frozen=True, eq=False)
class Body:
    """Cells whose points each ride rigidly on one anchor of a skeleton."""

    anchors: Ints  # (points,)
    offsets: Floats  # (points, 3)
    cells: Ints  # (cells, 4) faces, with -1 as a triangle's fourth; or (cells, 2) lines
    owners: Ints  # (cells,): the element that each cell draws

    def __len__(self) -> int:
        return len(self.cells)

    @classmethod
    def on_anchors(cls, cells: Ints, owners: Ints | None = None) -> Body:
        """Cells given by their anchors."""
        used = np.unique(cells[cells >= 0])
        local = np.where(cells < 0, -1, np.searchsorted(used, cells))
        return cls(used, np.zeros((len(used), 3)), local, np.arange(len(cells)) if owners is None else owners)

    @classmethod
    def copies(cls, cells: Ints, anchors: Ints, offsets: Floats, owners: Ints | None = None) -> Body:
        """One pattern of ``cells`` repeated: ``offsets`` is (copies, points, 3), ``anchors`` (copies, points or 1)."""
        n, points = offsets.shape[:2]
        tiled = np.where(cells < 0, -1, cells + points * np.arange(n)[:, None, None]).reshape(-1, cells.shape[1])
        owners = np.repeat(np.arange(n) if owners is None else owners, len(cells))
        return cls(np.broadcast_to(anchors, (n, points)).ravel(), offsets.reshape(-1, 3), tiled, owners)

    @classmethod
    def joined(cls, bodies: Iterable[Body]) -> Body:
        parts = [body for body in bodies if len(body)] or [cls.on_anchors(np.zeros((0, 4), np.intp))]
        starts = np.cumsum([0, *(len(part.anchors) for part in parts)])
        return cls(
            np.concatenate([part.anchors for part in parts]),
            np.vstack([part.offsets for part in parts]),
            np.vstack([np.where(p.cells < 0, -1, p.cells + start) for p, start in zip(parts, starts, strict=False)]),
            np.concatenate([part.owners for part in parts]),
        )

    def points(self, skeleton: Anchors, motion: Floats | None = None) -> Floats:
        """Positions under a ``motion`` (anchors, 6)."""
        rest = skeleton.positions[self.anchors] + self.offsets
        if motion is None:
            return rest
        own = motion[self.anchors]
        return rest + own[:, :3] + np.cross(own[:, 3:], self.offsets)
