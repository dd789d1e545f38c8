"""One storey of a wall, a pier or a spandrel, with the two end sections at which its forces are read.

A group named "label @ storey", of kind "pier", "spandrel" or "wall storey", is one piece. Its ``nodes`` are those of
its two ends, by default the outermost. Other groups of kind "pier", "spandrel" or "wall" are split by elevation.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...._types import Bools, Floats, Ints
from ....errors import InputError
from ...data import Group
from ...frozen import Frozen
from ..floors.layout import FloorLayout
from ..labels import components, marked, sides_of
from ..meetings import shell_corners

UP = np.array([0.0, 0.0, 1.0])
_KINDS = {"wall": "wall", "wall storey": "wall", "pier": "pier", "spandrel": "spandrel"}
_STOREY = " @ "
_AT_END = 1e-3  # m


def piece_name(label: str, storey: object) -> str:
    """The name of the group that holds one storey of a wall, a pier or a spandrel."""
    return f"{label}{_STOREY}{storey}"


class WallPiece(NamedTuple):
    """One storey of a whole wall, of a pier or of a spandrel. Its axes are those of a frame in its place.

    Attributes:
        name, storey: Its name, and that of its storey.
        kind: "wall", "pier" or "spandrel".
        length: The length of its section, in m: a pier's length in plan, or a spandrel's depth.
        thickness: In m.
        span: A pier's clear height, or a spandrel's clear span, in m.
        axes: (3, 3), as rows: x from foot to head or along a spandrel, y across the wall, and z along its section.
        ends: (2, 3): the centroids of its end sections, in the model's coordinates, in m.
    """

    name: str
    storey: str
    kind: str
    length: float
    thickness: float
    axes: Floats
    ends: Floats
    end_nodes: tuple[Ints, Ints]
    frames: Ints
    shells: Ints

    @property
    def span(self) -> float:
        """A pier's clear height, or a spandrel's clear span."""
        return float((self.ends[1] - self.ends[0]) @ self.axes[0])


class Elements:
    """Where the frames and the shells of a model are, and in which storey."""

    def __init__(self, structure: Frozen, layout: FloorLayout, origin: Floats) -> None:
        self.structure, self.origin = structure, origin
        self.xyz = structure.coordinates - origin
        self.frame_nodes, self.shell_nodes = structure.frames.nodes, shell_corners(structure)
        self._storeys = [storey.name for storey in layout.storeys] or ["1"]
        self._tops = np.array([storey.top for storey in layout.storeys], dtype=float)

    def nodes(self, frames: Ints, shells: Ints) -> Ints:
        """With repeats."""
        return np.concatenate([self.frame_nodes[frames].ravel(), self.shell_nodes[shells].ravel()])

    def by_storey(self, frames: Ints, shells: Ints, about_floors: bool = False) -> Iterator[tuple[str, Ints, Ints]]:
        """A pier lies under a floor, but a spandrel about one."""
        limits = self._tops[:-1] + (np.diff(self._tops) / 2 if about_floors else 0.0)
        of_frames = np.searchsorted(limits, self.xyz[self.frame_nodes[frames], 2].mean(axis=1))
        of_shells = np.searchsorted(limits, self.xyz[self.shell_nodes[shells], 2].mean(axis=1))
        for level in np.union1d(of_frames, of_shells):
            yield self._storeys[level], frames[of_frames == level], shells[of_shells == level]


def declared_pieces(elements: Elements) -> list[WallPiece]:
    groups = elements.structure.data.groups
    groups = {name: group for name, group in groups.items() if group.kind in _KINDS and (group.frames or group.shells)}
    has_storeys = {name.rpartition(_STOREY)[0] for name, group in groups.items() if group.kind == "wall storey"}
    pieces = []
    for name, group in groups.items():
        label, has_storey, storey = name.rpartition(_STOREY)
        kind = _KINDS[group.kind]
        frames, shells = np.array(group.frames, np.intp), np.array(group.shells, np.intp)
        if has_storey and group.kind != "wall":
            pieces.append(measured(elements, label, storey, kind, frames, shells, group))
        elif name not in has_storeys:
            for storey, own_frames, own_shells in elements.by_storey(frames, shells, kind == "spandrel"):
                pieces.append(measured(elements, name, storey, kind, own_frames, own_shells))
    return pieces


def plan_direction(vectors: Floats) -> Floats | None:
    """The line that they all lie along in plan, towards +X or else +Y. None if there is no such line."""
    in_plan = vectors[:, :2]
    sizes, directions = np.linalg.eigh(in_plan.T @ in_plan)
    if sizes[0] > 1e-4 * sizes[1] or not sizes[1]:
        return None
    x, y = directions[:, 1]
    return np.array([x, y, 0.0]) * np.sign(x if abs(x) > 1e-6 else y)


def measured(
    elements: Elements, name: str, storey: str, kind: str, frames: Ints, shells: Ints, group: Group | None = None
) -> WallPiece:
    """The piece that these elements make, with its sizes taken from its end sections."""
    points = elements.xyz[elements.nodes(frames, shells)]
    x = plan_direction(points - points[0]) if kind == "spandrel" else UP
    if x is None:
        raise InputError(f"Spandrel {name!r} is not straight on storey {storey}; give each of its legs a group.")
    if group is not None and group.nodes:
        end_nodes = _listed_ends(elements, frames, shells, np.array(group.nodes), x)
    else:
        end_nodes = outermost_nodes(elements, frames, shells, x)
        if x is UP and not len(frames):
            end_nodes = _along_sloping_edges(elements, shells, end_nodes)
    foot, head = (_cut(elements, frames, shells, nodes, x) for nodes in end_nodes)
    if not (foot.areas.sum() > 0 and head.areas.sum() > 0):
        raise InputError(f"The {kind} {name!r} has no section at one end on storey {storey}; check its group.")

    z = UP if kind == "spandrel" else plan_direction(np.vstack([foot.sides, foot.centres - foot.centres[0]]))
    z = np.array([1.0, 0.0, 0.0]) if z is None else z
    # A spandrel on a slope tapers, and which end comes first depends on the axes. It is as deep as its lesser end.
    section = min(foot, head, key=lambda end: end.areas.sum()) if kind == "spandrel" else foot
    length = float(np.linalg.norm(section.sides, axis=1).sum())
    return WallPiece(
        name=name,
        storey=storey,
        kind=kind,
        length=length,
        thickness=float(section.areas.sum() / length),
        axes=np.array([x, np.cross(z, x), z]),
        ends=np.array([foot.centroid, head.centroid]) + elements.origin,
        end_nodes=end_nodes,
        frames=frames,
        shells=shells,
    )


def outermost_nodes(elements: Elements, frames: Ints, shells: Ints, direction: Floats) -> tuple[Ints, Ints]:
    nodes = np.unique(elements.nodes(frames, shells))
    along = elements.xyz[nodes] @ direction
    return nodes[along < along.min() + _AT_END], nodes[along > along.max() - _AT_END]


def _along_sloping_edges(elements: Elements, shells: Ints, level_ends: tuple[Ints, Ints]) -> tuple[Ints, Ints]:
    """A wall on a slope has no level foot, and a gable no level head. There the end is the wall's own edge."""
    corners = elements.shell_nodes[shells]
    edges = sides_of(corners)
    _, which, counts = np.unique(np.sort(edges, axis=1), axis=0, return_inverse=True, return_counts=True)
    points = elements.xyz[edges]
    has_run = np.linalg.norm(points[:, 1, :2] - points[:, 0, :2], axis=1) > _AT_END
    is_outer = (counts[which.ravel()] == 1) & has_run
    is_under_its_shell = points[..., 2].mean(axis=1) < elements.xyz[corners, 2].mean(axis=1).repeat(4)
    part = components(len(elements.xyz), edges[is_outer])

    ends = []
    for level, is_this_side in zip(level_ends, (is_under_its_shell, ~is_under_its_shell), strict=True):
        nodes = np.unique(edges[is_outer & is_this_side])
        ends.append(np.union1d(level, nodes[np.isin(part[nodes], part[level])]))
    return ends[0], np.setdiff1d(ends[1], ends[0])


def _listed_ends(elements: Elements, frames: Ints, shells: Ints, listed: Ints, direction: Floats) -> tuple[Ints, Ints]:
    """A node is at the first end if its elements lie ahead of it, or of the edges that it has in that end."""
    along = elements.xyz @ direction
    is_listed = marked(len(along), listed)
    ahead = np.zeros(len(along))
    for corners in (elements.frame_nodes[frames], elements.shell_nodes[shells]):
        centres = along[corners].mean(axis=1, keepdims=True)
        np.add.at(ahead, corners, centres - along[corners])
    if len(shells):
        edges, past_edges = _end_edges(elements, shells, is_listed, direction)
        ahead[edges] = 0
        np.add.at(ahead, edges, past_edges[:, None])
    is_listed &= marked(len(along), elements.nodes(frames, shells))
    is_first = ahead > 0
    return np.flatnonzero(is_listed & is_first), np.flatnonzero(is_listed & ~is_first)


def _end_edges(elements: Elements, shells: Ints, is_listed: Bools, direction: Floats) -> tuple[Ints, Floats]:
    """The edges (n, 2) that run across the piece between listed nodes, and how far ahead of each its shell lies.

    At the high end of a sloping foot the shells lie behind the node, but they are still ahead of their edges.
    """
    corners = elements.shell_nodes[shells]
    edges = sides_of(corners)
    chords = elements.xyz[edges[:, 1]] - elements.xyz[edges[:, 0]]
    runs_across = np.sum(chords**2, axis=1) > 2 * (chords @ direction) ** 2
    in_end = np.flatnonzero(runs_across & is_listed[edges].all(axis=1))
    corners, edges = corners[in_end // 4], edges[in_end]
    is_opposite = (corners != edges[:, :1]) & (corners != edges[:, 1:])
    past_edge = (elements.xyz[corners] - elements.xyz[edges].mean(axis=1, keepdims=True)) @ direction
    return edges, np.sum(past_edge * is_opposite, axis=1)


class _Cut(NamedTuple):
    """A section, as straight strips."""

    centres: Floats
    sides: Floats  # the vector along each
    areas: Floats

    @property
    def centroid(self) -> Floats:
        return self.areas @ self.centres / self.areas.sum()


def _cut(elements: Elements, frames: Ints, shells: Ints, nodes: Ints, normal: Floats) -> _Cut:
    structure, xyz = elements.structure, elements.xyz
    on_cut = np.zeros(len(xyz), dtype=bool)
    on_cut[nodes] = True
    corners = elements.shell_nodes[shells]
    following = np.roll(corners, -1, axis=1)
    shell, edge = np.nonzero(on_cut[corners] & on_cut[following])
    start, end = xyz[corners[shell, edge]], xyz[following[shell, edge]]
    flattened = end - start - np.outer((end - start) @ normal, normal)
    centres, sides = list((start + end) / 2), list(flattened)
    areas = list(np.linalg.norm(flattened, axis=1) * structure.shells.thickness[shells[shell]])

    for place, side in np.argwhere(on_cut[elements.frame_nodes[frames]]):
        frame = structure.data.frames[frames[place]]
        _, y_axis, z_axis = structure.frames.axes[frames[place]]
        section = frame.section
        # A short pier may be thicker than it is long, so a stated z_axis or a horizontal run settles its direction.
        is_turned = section.Iz > section.Iy and frame.z_axis is None and normal is UP
        inertia, axis = (section.Iz, y_axis) if is_turned else (section.Iy, z_axis)
        centres.append(xyz[frame[side]])
        sides.append(np.sqrt(12 * inertia / section.A) * axis)
        areas.append(section.A)
    return _Cut(np.array(centres), np.array(sides), np.array(areas))
