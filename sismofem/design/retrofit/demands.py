"""What the retrofit asks of its devices, and of the columns and foundations beside them. Each is the worst record's."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._types import Floats, Ints
from ...errors import Note
from ...solvers.history.result import History
from .panels import Layout, Post
from .trials import Trial


class Device(NamedTuple):
    """One damper with its brace, and the largest demands on it. Forces and motions are along the brace.

    Attributes:
        link: Its link id.
        storey, bay: Where it is.
        length: In m.
        stiffness: That of the device and its brace in series, in kN/m.
        strength: Its yield force, in kN.
        force: Its peak force, in kN.
        stroke: Its peak motion either way from where it was fitted, in m.
        ductility: μ, the stroke over the deformation at yield.
        cumulative_ductility: η, all its plastic deformation over that at yield.
        energy: Its strength times that plastic deformation, in kN·m. The steps of a history would cut the corners of
            its loops.
    """

    link: int
    storey: str
    bay: str
    length: float
    stiffness: float
    strength: float
    force: float
    stroke: float
    ductility: float
    cumulative_ductility: float
    energy: float


class ColumnForces(NamedTuple):
    """The axial forces of a column or a wall beside the braces, in kN.

    Attributes:
        name: Which it is.
        added_compression, added_tension: What the braces add, without sign.
        gravity: The force under gravity, positive in tension.
        least, most: The extremes of the whole force, positive in tension. They are NaN in a wall.
    """

    name: str
    added_compression: float
    added_tension: float
    gravity: float
    least: float
    most: float


class FoundationForces(NamedTuple):
    """The loads on a foundation under the braces, in kN.

    Attributes:
        node, x, y: Its node's id, and its place in m.
        added_x, added_y: What the braces add along the building's own axes, without sign.
        added_down, added_up: What they add vertically, without sign.
        gravity, least, most: The whole downward load under gravity, and its extremes. They are NaN under a wall.
    """

    node: int
    x: float
    y: float
    added_x: float
    added_y: float
    added_down: float
    added_up: float
    gravity: float
    least: float
    most: float


def devices(layout: Layout, trial: Trial, histories: Sequence[History]) -> list[Device]:
    structure = trial.structure
    forces = np.max([history.peak_link_forces for history in histories], axis=0)
    strokes = np.max([history.peak_link_deformations for history in histories], axis=0)
    plastic = np.max([history.cumulative_plastic for history in histories], axis=0)
    found = []
    for panel, links, stiffness, strength in zip(layout.panels, trial.links, *trial.dampers, strict=True):
        for link in links:
            foot, head = structure.coordinates[structure.links.nodes[link]]
            at_yield = strength / stiffness
            device = Device(
                link=link,
                storey=structure.floors.each.names[panel.floor],
                bay=panel.bay,
                length=float(np.linalg.norm(head - foot)),
                stiffness=float(stiffness),
                strength=float(strength),
                force=float(forces[link]),
                stroke=float(strokes[link]),
                ductility=float(strokes[link] / at_yield),
                cumulative_ductility=float(plastic[link] / at_yield),
                energy=float(strength * plastic[link]),
            )
            found.append(device)
    return sorted(found)


def added_forces(
    layout: Layout, trial: Trial, histories: Sequence[History]
) -> tuple[list[ColumnForces], list[FoundationForces]]:
    """The braces' vertical forces go down the columns at the ends of their bays."""
    structure = trial.structure
    top_down = sorted(layout.posts, key=lambda post: -structure.coordinates[post.head, 2])
    heads = {post.head for post in top_down}
    tensions = np.concatenate([_axial_forces(history, top_down) for history in histories])
    pulls = _pulls_on_nodes(trial, histories)

    columns, foundations = [], []
    for post, tension in zip(top_down, tensions.T, strict=True):
        x, y = structure.coordinates[post.foot, :2].tolist()
        added_tension = pulls[post.head][:, 2]
        downward_load = -tension - pulls[post.foot][:, 2]
        pulls[post.foot][:, 2] += added_tension
        if added_tension.any():
            storey = structure.floors.each.names[post.floor]
            wall = Note("wall at ({x:.10g}; {y:.10g}), {storey}", x=round(x, 2), y=round(y, 2), storey=storey)
            name = wall if post.frame < 0 else structure.name_of("frame", post.frame)
            columns.append(ColumnForces(name, *_both_ways(added_tension), *_first_least_most(tension)))
        pull = pulls[post.foot]
        if post.foot not in heads and pull.any():
            along_axes = pull[:, :2] @ structure.anatomy.plan.axes.T
            sideways = np.abs(along_axes).max(axis=0).tolist()
            uplift = pull[:, 2]
            vertical = *_both_ways(uplift), *_first_least_most(downward_load)
            foundations.append(FoundationForces(post.foot, x, y, sideways[0], sideways[1], *vertical))
    return columns[::-1], foundations


def _pulls_on_nodes(trial: Trial, histories: Sequence[History]) -> dict[int, Floats]:
    """By node: the force of the braces on it (samples, 3), through one history after another."""
    samples = sum(len(history.time) for history in histories)
    pulls: dict[int, Floats] = defaultdict(lambda: np.zeros((samples, 3)))
    for link in trial.all_links:
        foot, head = trial.structure.links.nodes[link].tolist()
        coordinates = trial.structure.coordinates
        chord = coordinates[head] - coordinates[foot]
        tension = np.concatenate([history.link_force(link) for history in histories])
        direction = chord / np.linalg.norm(chord)
        on_foot = np.outer(tension, direction)
        pulls[foot] += on_foot
        pulls[head] -= on_foot
    return pulls


def _both_ways(values: Floats) -> tuple[float, float]:
    """The largest negative value and the largest positive one, without sign."""
    return max(-float(values.min()), 0.0), max(float(values.max()), 0.0)


def _first_least_most(values: Floats) -> tuple[float, float, float]:
    return float(values[0]), float(values.min()), float(values.max())


def _axial_forces(history: History, posts: Sequence[Post]) -> Floats:
    """(samples, posts), at their feet."""
    members = history.members
    forces = np.full((len(history.time), len(posts)), np.nan)
    yielding_frames = members.frames if members else ()
    member_of = {frame: row for row, frames in enumerate(yielding_frames) for frame in frames}
    frames = np.array([post.frame for post in posts], dtype=np.intp)
    yields = np.isin(frames, list(member_of))
    if members and yields.any():
        rows = [member_of[frame] for frame in frames[yields]]
        at_feet = [batch[:, rows, 0, 0] for _, batch in members.batches()]
        forces[:, yields] = np.concatenate(at_feet)
    is_elastic = (frames >= 0) & ~yields
    if is_elastic.any():
        forces[:, is_elastic] = _elastic_axial_forces(history, frames[is_elastic])
    return forces


def _elastic_axial_forces(history: History, top_pieces: Ints) -> Floats:
    """A post names its top piece, and its foot is in the first piece of its member."""
    anatomy = history.structure.anatomy
    members = [anatomy.members[anatomy.member_of[frame]] for frame in top_pieces]
    frames, fractions = np.transpose([member.spans[0].place(0.0) for member in members])
    batches = history.snapshots(range(len(history.time)))
    return np.concatenate([states.frame_forces(fractions, frames.astype(np.intp))[:, :, 0] for _, states in batches])
