"""How the frames are joined, before anything is known of floors: what merely hangs, and what is one piece, cut."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._types import Bools, Ints
from ...elements.frame.frames import HINGE_SLOTS
from ..frozen import Frozen
from .declared import APPENDAGE, Declared, declared_roles
from .labels import components, marked, matches
from .thresholds import STRAIGHT, UPRIGHT


@dataclass(frozen=True, eq=False)
class Wiring:
    """Arrays by frame, unless they say otherwise."""

    declared: Declared
    hanging: Bools  # It holds nothing, and carries no more than its own weight.
    hanging_nodes: Bools  # by node: nothing but hanging frames reaches it
    bare_nodes: Bools  # by node: it has no load, mass or support, and only frames and a diaphragm reach it
    idle: Bools  # It hangs, and neither it nor anything that hangs on it has any weight.
    dead_end: Bools  # It may be loaded, but it leads to nothing that could hold it: a cantilever.
    run: Ints  # a label shared by the pieces of a straight frame that was merely cut
    run_ends: Ints  # (frames, 2): the end nodes of its run
    pin_ended: Bools  # Its run is free to turn at both ends.
    in_plane: Bools  # (6,): the DOFs that are supported at every node, as in a plane model

    @classmethod
    def of(cls, structure: Frozen, perched: Bools | None = None) -> Wiring:
        """``perched`` marks the nodes of masts and tanks, whose frames then count as named appendages."""
        ends, size = structure.frames.nodes, len(structure.coordinates)
        declared = declared_roles(structure.data, "frame")
        perched = np.zeros(size, dtype=bool) if perched is None else perched
        is_perched = perched[ends].any(axis=1)
        named_by_user = declared.fixed & (declared.roles == APPENDAGE)
        declared.roles[is_perched], declared.fixed[is_perched] = APPENDAGE, True
        attached = _attached_nodes(structure)
        loaded_nodes, loaded_frames = _loaded(structure)
        named_appendage = declared.fixed & (declared.roles == APPENDAGE)
        keeps_its_role = declared.fixed & ~named_appendage

        # A stub on a plane model need not be held in the plane, so the plane is told from what is left without stubs.
        any_support = structure.fixed.any(axis=1)
        stubs = _pruned(ends, attached | loaded_nodes | any_support, loaded_frames)
        is_stub_node = _reached_only_by(ends, stubs, attached | any_support)
        in_plane = np.asarray(structure.fixed[~is_stub_node].all(axis=0))
        held = attached | (structure.fixed & ~in_plane).any(axis=1)

        hanging = _pruned(ends, held | loaded_nodes, loaded_frames | keeps_its_role)
        hanging &= ~_standing_alone(structure, hanging, attached)
        hanging |= named_appendage
        # An appendage that the user named as one may carry anything.
        may_have_forces = ~hanging | named_by_user | loaded_frames | (structure.frames.line_mass > 0)
        ends_a_run = held & ~_only_in_a_diaphragm(structure, in_plane)
        run = _runs(structure, hanging, ends_a_run)
        return cls(
            declared=declared,
            hanging=hanging,
            hanging_nodes=_reached_only_by(ends, hanging, held & ~_within(ends, named_appendage, size)) | perched,
            bare_nodes=~ends_a_run & ~loaded_nodes,
            idle=_pruned(ends, held | loaded_nodes, may_have_forces),
            dead_end=hanging | _pruned(ends, held, np.zeros(len(ends), dtype=bool)),
            run=run,
            run_ends=run_ends(ends, run),
            pin_ended=_pin_ended(structure, run),
            in_plane=in_plane,
        )


def in_line(structure: Frozen, usable: Bools) -> Ints:
    """(pairs, 2): the ends at which two frames go straight on from each other. End 2·f + e is end e of frame f.

    ``usable`` is by end. Where three or more are in line, as with doubled frames, none is paired.
    """
    frames = structure.frames
    inwards = (frames.axes[:, None, 0] * [[1], [-1]]).reshape(-1, 3)
    ends = np.flatnonzero(usable)
    nodes = frames.nodes.ravel()[ends]
    first, second = (ends[place] for place in matches(nodes, nodes))
    opposite = np.sum(inwards[first] * inwards[second], axis=1) < -STRAIGHT
    first, second = first[opposite], second[opposite]
    alone = np.bincount(first, minlength=len(usable)) == 1
    return np.column_stack([first, second])[alone[first] & alone[second] & (first < second)]


def _attached_nodes(structure: Frozen) -> Bools:
    """Those that anything but a frame or a support reaches."""
    attached = _on_other_elements(structure)
    attached[structure.constraints.nodes] = True
    attached[[node for nodes in structure.data.diaphragms for node in nodes]] = True
    return attached


def _only_in_a_diaphragm(structure: Frozen, in_plane: Bools) -> Bools:
    """A frame that is cut at such a node is still one piece."""
    data = structure.data
    coupled = [node for coupling in (*data.rigid_links, *data.ties) for node in coupling[:2]]
    braced = [node for nodes in data.rigid_braces for node in nodes]
    otherwise = _on_other_elements(structure) | (structure.fixed & ~in_plane).any(axis=1)
    otherwise[coupled + braced] = True
    return marked(len(otherwise), [node for nodes in data.diaphragms for node in nodes]) & ~otherwise


def _on_other_elements(structure: Frozen) -> Bools:
    attached = np.zeros(len(structure.coordinates), dtype=bool)
    attached[structure.links.nodes[structure.links.frame < 0]] = True
    for nodes in (structure.shells.nodes, *(kind.nodes for kind in structure.kinds)):
        attached[nodes[nodes >= 0]] = True
    return attached


def _loaded(structure: Frozen) -> tuple[Bools, Bools]:
    """The nodes and the frames that the user put a load or a mass on."""
    data = structure.data
    nodes = [load.target for load in data.node_loads] + [mass.node for mass in data.masses]
    frames = [load.frame for loads in (data.line_loads, data.point_loads) for load in loads]
    return marked(len(data.nodes), nodes), marked(len(data.frames), frames)


def _pruned(ends: Ints, kept_nodes: Bools, kept_frames: Bools) -> Bools:
    """The frames that go when free tips are cut back, one after another, as far as what is kept."""
    gone = np.zeros(len(ends), dtype=bool)
    while True:
        count = np.bincount(ends[~gone].ravel(), minlength=len(kept_nodes))
        is_tip = (count == 1) & ~kept_nodes
        goes = is_tip[ends].any(axis=1) & ~gone & ~kept_frames
        if not goes.any():
            return gone
        gone |= goes


def _standing_alone(structure: Frozen, hanging: Bools, attached: Bools) -> Bools:
    """A chimney or a test cantilever hangs on nothing but its support, so it is the structure itself."""
    ends, size = structure.frames.nodes, len(attached)
    if not hanging.any():
        return hanging
    tree = components(size, ends[hanging])
    springs_only = marked(size, structure.springs.nodes)
    on_structure = marked(size, ends[~hanging]) | (attached & ~springs_only)
    alone = hanging & ~marked(size, tree[on_structure])[tree[ends[:, 0]]]
    steep = np.abs(structure.frames.axes[:, 0, 2]) > UPRIGHT
    has_trunk = marked(size, tree[ends[alone & steep, 0]])[tree[ends[:, 0]]]
    return alone & (steep | ~has_trunk)


def _within(ends: Ints, frames: Bools, size: int) -> Bools:
    """The nodes of these frames that no other frame reaches."""
    return marked(size, ends[frames]) & ~marked(size, ends[~frames])


def _reached_only_by(ends: Ints, frames: Bools, held: Bools) -> Bools:
    return _within(ends, frames, len(held)) & ~held


def _runs(structure: Frozen, hanging: Bools, held: Bools) -> Ints:
    ends = structure.frames.nodes
    count = np.bincount(ends[~hanging].ravel(), minlength=len(held))
    is_cut = (count == 2) & ~held
    pairs = in_line(structure, (is_cut[ends] & ~hanging[:, None]).ravel())
    return components(len(ends), pairs // 2)


def run_ends(ends: Ints, run: Ints) -> Ints:
    """They are the two nodes that only one of its pieces has."""
    size = ends.max(initial=0) + 1
    keys, counts = np.unique(run[:, None] * size + ends, return_counts=True)
    return (keys[counts == 1] % size).reshape(-1, 2)[run]


def _pin_ended(structure: Frozen, run: Ints) -> Bools:
    pinned_ends = structure.frames.released[:, HINGE_SLOTS].reshape(-1, 2, 2).all(axis=2)
    return np.bincount(run, pinned_ends.sum(axis=1), len(run))[run] >= 2
