"""A local origin, and the building's own axes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..._types import Bools, Floats
from ..frozen import Frozen
from .declared import BEAM, BRACE, COLUMN, COUPLING_BEAM, PIER, Roles
from .outlines import Outline
from .thresholds import FEW_SKEW_MEMBERS, SAME_DIRECTION, USUAL_STOREY, WALL_WEIGHT


@dataclass(frozen=True, eq=False)
class Plan:
    """The anatomy measures from ``origin``, along the model's own X and Y, so that site coordinates lose no digits."""

    origin: Floats  # (3,), with z = 0
    angle: float  # degrees from X to the building's first axis, over −45 and up to 45

    @property
    def axes(self) -> Floats:
        """(2, 2): the rows are the building's own two directions."""
        return axes_at(self.angle)


def axes_at(degrees: float) -> Floats:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([[cos, sin], [-sin, cos]])


def unit_vectors(degrees: Floats) -> Floats:
    """(angles, 2), in plan."""
    radians = np.radians(degrees)
    return np.column_stack([np.cos(radians), np.sin(radians)])


def local_origin(structure: Frozen, hanging_nodes: Bools) -> Floats:
    """The lowest x and y of the structure, to the nearest metre."""
    lowest = structure.coordinates[~hanging_nodes, :2].min(axis=0)
    return np.append(np.round(lowest), 0.0) + 0.0


def own_angle(structure: Frozen, frame_roles: Roles, shell_roles: Roles, outlines: Sequence[Outline]) -> float:
    """The pair of square directions that most of the walls, beams and edges of floors follow."""
    of_members = np.vstack(list(_directions(structure, frame_roles, shell_roles)))
    vectors = np.vstack([of_members, *_edges(outlines)])
    if np.abs(vectors).max(initial=0) < 1e-6:
        vectors = _section_axes(structure, np.flatnonzero(frame_roles == COLUMN))
    weights = np.linalg.norm(vectors, axis=1)
    if not weights.any():
        return 0.0
    angles = _within_45(np.degrees(np.arctan2(vectors[:, 1], vectors[:, 0])))

    candidates, which = np.unique(angles.round(2), return_inverse=True)
    totals = np.bincount(which, weights)
    heaviest = np.argsort(-totals)[:100]
    is_near = np.abs(_within_45(candidates[heaviest, None] - candidates)) <= SAME_DIRECTION
    support = is_near @ totals
    # Of directions that tie, as those of a hexagon do, take the one nearest to X.
    tied = heaviest[support >= (1 - 1e-6) * support.max()]
    tied = tied[totals[tied] >= (1 - 1e-6) * totals[tied].max()]
    best = tied[np.abs(candidates[tied]).argmin()]
    # Outlines are rounded, so members tell the last digits where there are any.
    exact = np.where(np.arange(len(weights)) < len(of_members), 1.0, 1e-9)
    angle = np.average(angles, weights=weights * exact * (which == best))
    return 0.0 if abs(angle) < 1e-3 else float(_within_45(angle.round(9)))


def follows_own_axes(structure: Frozen, frame_roles: Roles, shell_roles: Roles, angle: float) -> bool:
    """Whether its walls, beams, braces and oblong columns lie along the two directions at this ``angle``."""
    frames = structure.frames
    braces = frame_roles == BRACE
    vectors = np.vstack(
        [
            *_directions(structure, frame_roles, shell_roles),
            WALL_WEIGHT * frames.axes[braces, 0, :2] * frames.length[braces, None],
            _section_axes(structure, np.flatnonzero(frame_roles == COLUMN)),
        ]
    )
    weights = np.linalg.norm(vectors, axis=1)
    off_axes = _within_45(np.degrees(np.arctan2(vectors[:, 1], vectors[:, 0])) - angle)
    is_skew = np.abs(off_axes) > SAME_DIRECTION
    return bool(weights[is_skew].sum() <= FEW_SKEW_MEMBERS * weights.sum())


def _within_45(degrees: Any) -> Any:
    """Round-off must not send a building that is turned by just 45° to either side."""
    limit = 45 + 1e-3
    return limit - np.mod(limit - degrees, 90)


def _directions(structure: Frozen, frame_roles: Roles, shell_roles: Roles) -> Iterator[Floats]:
    """Vectors in plan, each as long as the thing that it stands for."""
    frames, shells = structure.frames, structure.shells
    beams = np.isin(frame_roles, (BEAM, COUPLING_BEAM))
    yield frames.axes[beams, 0, :2] * frames.length[beams, None]
    yield WALL_WEIGHT * _section_axes(structure, np.flatnonzero(frame_roles == PIER))
    walls = shell_roles == PIER
    yield WALL_WEIGHT * shells.axes[walls, 2, :2] * shells.areas[walls, None] / USUAL_STOREY


def _edges(outlines: Sequence[Outline]) -> Iterator[Floats]:
    for outline in outlines:
        for part in shapely.get_parts(outline.shape.boundary if outline.area else outline.shape):
            yield np.diff(shapely.get_coordinates(part), axis=0)


def _section_axes(structure: Frozen, uprights: np.ndarray) -> Floats:
    """Along an axis of each section, by how much longer than wide it is, for each storey of its height."""
    sections = [structure.data.frames[frame].section for frame in uprights]
    oblong = np.array([abs(np.sqrt(12 * s.Iy / s.A) - np.sqrt(12 * s.Iz / s.A)) for s in sections])
    weights = oblong * structure.frames.length[uprights] / USUAL_STOREY
    return structure.frames.axes[uprights, 2, :2] * weights[:, None]
