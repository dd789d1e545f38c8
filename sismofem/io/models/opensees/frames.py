"""Frames: an elastic beam, with a stiff arm for each rigid end, and springs of no length for releases and hinges."""

from math import atan2, cos, sin

import numpy as np

from ...._checks import listing
from ...._types import Floats
from ....errors import Note
from ....fem.data import Hinge
from .laws import Laws
from .script import Script

_NO_SHEAR = 1e-9  # a shear compliance, over that in tension, that stands for none


def write_frames(script: Script, laws: Laws) -> None:
    data, frames = script.data, script.structure.frames
    hinges: dict[tuple[int, int], dict[int, int]] = {}
    for link, record in enumerate(data.links):
        if isinstance(record, Hinge):
            hinges.setdefault((record.frame, record.end == "j"), {})[4 + (record.axis == "rz")] = link
    transformations: dict[tuple[float, ...], int] = {}
    for number, frame in enumerate(data.frames):
        ends = [_end(script, laws, number, end, hinges.get((number, end), {})) for end in (0, 1)]
        beams, E, G = frames.beams, frame.material.E, frame.material.G
        (Iz, Iy), z_axis = _principal(beams.EI[number] / E, frames.axes[number])
        key = tuple((z_axis.round(12) + 0.0).tolist())
        if key not in transformations:
            transformations[key] = len(transformations) + 1
            script.call("geomTransf", "Linear", transformations[key], *key)
        A, J, compliance = beams.EA[number] / E, beams.GJ[number] / G, beams.shear_compliance[number]
        if compliance.any():
            shear = 1 / (G * np.maximum(compliance, _NO_SHEAR / (E * A)))
            script.call(
                "element", "ElasticTimoshenkoBeam", number + 1, *ends, E, G, A, J, Iy, Iz, *shear, transformations[key]
            )
        else:
            script.call("element", "elasticBeamColumn", number + 1, *ends, A, E, G, J, Iy, Iz, transformations[key])
    skew = np.flatnonzero((frames.beams.EI[:, 0, 1] != 0) & frames.beams.shear_compliance.any(axis=1))
    if len(skew):
        note = Note(
            "In the script, the shear areas of {frames} lie along the section's principal axes.",
            frames=listing(data.name_of("frame", frame) for frame in skew.tolist()),
        )
        script.warnings.append(note)


def _principal(inertia: Floats, axes: Floats) -> tuple[Floats, Floats]:
    """The inertias about the principal axes nearest to the member's own, and that z axis."""
    if not inertia[0, 1]:
        return inertia.diagonal(), axes[2]
    difference = inertia[0, 0] - inertia[1, 1]
    angle = atan2(2 * inertia[0, 1] * np.copysign(1, difference), abs(difference)) / 2
    turn = np.array([[cos(angle), sin(angle)], [-sin(angle), cos(angle)]])
    return (turn @ inertia @ turn.T).diagonal(), turn[1] @ axes[1:]


def _end(script: Script, laws: Laws, number: int, end: int, hinges: dict[int, int]) -> int:
    """The tag of the node at which the flexible part ends."""
    data = script.data
    frames = script.structure.frames
    nodes = frames.nodes[number].tolist()
    axes = frames.axes[number]
    arm = frames.rigid_ends[number, end]
    inwards = 1 - 2 * end
    tag = nodes[end] + 1
    face = script.points[nodes[end]] + inwards * arm * axes[0]
    if arm:
        joint = tag
        tag = script.node(face)
        script.along(joint, tag, script.stiff(nodes))
    released = frames.released[number, 6 * end : 6 * end + 6]
    free = {*np.flatnonzero(released).tolist(), *hinges}
    if end == 0 and frames.released[number, 9]:
        free.discard(3)  # One release frees the twist; with two the member would spin.
    if not free:
        return tag
    inner = script.node(face)
    i, j = (inner, tag) if end else (tag, inner)
    held = sorted(set(range(6)) - free)
    script.springs(i, j, script.stiff(nodes, held), axes)
    for dof, link in hinges.items():
        link_tag = len(data.frames) + len(data.shells) + link + 1
        script.springs(i, j, {dof: laws.of(link)}, axes, link_tag)
    return inner


def span_loads(script: Script) -> tuple[Floats, Floats]:
    """The loads along frames, in global axes, as forces that do the same work.

    (cases, frames, 12) act on the ends of the flexible parts. (cases, nodes, 6) come from the rigid ends.
    """
    structure = script.structure
    cases = len(script.data.cases)
    frames = structure.frames
    on_nodes = np.zeros((cases, len(structure.coordinates), 6))
    points = structure.loads.members.all_points(frames)
    frame, case, x, load = points
    length = frames.length[frame]
    start = frames.rigid_ends[frame, 0]
    stop = length - frames.rigid_ends[frame, 1]

    rigid_arms = ((0, x < start, x), (1, x > stop, x - length))
    for end, on_arm, distance in rigid_arms:
        moved = load.copy()
        lever = distance[:, None] * frames.axes[frame, 0]
        moved[:, 3:] += np.cross(lever, load[:, :3])
        joints = frames.nodes[frame[on_arm], end]
        np.add.at(on_nodes, (case[on_arm], joints), moved[on_arm])

    fraction = (x - start) / (stop - start)
    on_flexible_part = (x >= start) & (x <= stop)
    shape = frames.beams.shape(frame, fraction) * on_flexible_part[:, None, None]
    local = np.einsum("pij,pi->pj", shape, points.local(frames).load)
    vectors = local.reshape(-1, 4, 3)  # a force and a moment at each end
    turned = (vectors @ frames.axes[frame]).reshape(-1, 12)
    return points.summed(turned, cases, len(frames)), on_nodes
