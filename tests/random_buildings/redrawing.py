"""The same building, drawn in another way: turned, in site coordinates, cut, reversed, and with idle stubs on it."""

import numpy as np

import sismofem as sf

from . import changes, parts
from .changes import edit

STUB = sf.Section.rectangle(0.25, 0.25)
_MOST_CUTS, _STUBS = 12, 4


def redrawn(model, random):
    """A model is literal, so a cut column would carry mass half way up. That mass is put back on the floors."""
    new = model.copy()
    changes.cut_some(new, random.permutation(changes.cuttable(new))[:_MOST_CUTS], random)
    changes.put_mass_back(model, new)
    _hang_stubs(new, random)
    new = changes.renumbered(new, random).model
    degrees = random.uniform(0, 360) if _has_no_fixed_directions(new) else 180
    _turn(new, degrees)
    return changes.moved(new, random).model


def with_beams_divided(model, anatomy, random):
    """As a user would: the mass goes where it falls, and a new node in a rigid floor joins that floor."""
    new, roles = model.copy(), anatomy.frame_roles
    beams = random.permutation([n for n in changes.cuttable(model) if roles[n] == "beam"])[:_MOST_CUTS]
    for beam, second in zip(beams, changes.cut_some(new, beams, random), strict=True):
        ends, node = set(model._data.frames[beam][:2]), new._data.frames[second].i
        new._data.diaphragms = [(*floor, node) if ends <= set(floor) else floor for floor in new._data.diaphragms]
    return new


def _hang_stubs(model, random):
    """Weightless, of steel and of concrete, in any direction, on any node of a frame."""
    on_frames = np.unique([frame[:2] for frame in model._data.frames])
    for n, node in enumerate(random.choice(on_frames, _STUBS).tolist()):
        direction = random.normal(size=3) * ([1, 1, 0], [1, 1, 1], [0, 0, 1], [1, 1, 0])[n]
        tip = model.add_node(
            *model.coordinates[node] + random.uniform(0.3, 1.2) * direction / np.linalg.norm(direction)
        )
        model.add_frame(node, tip, STUB, parts.STEEL if n % 2 else sf.Material(parts.CONCRETE.E))


def _has_no_fixed_directions(model):
    """A spring or a support that differs along X and Y cannot be written at any other angle."""
    if any((0 in held) != (1 in held) or (3 in held) != (4 in held) for held in model._data.supports.values()):
        return False
    return all(np.allclose(k[0], k[1]) and np.allclose(k[3], k[4]) for _, k in model._data.springs)


def _turn(model, degrees):
    data, before = model._data, model.freeze()
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    rotation = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])

    def vectors(values):
        return tuple((np.reshape(values, (-1, 3)) @ rotation.T).ravel().tolist())

    def in_plan(point):
        return vectors((*point, 0))[:2]

    data.nodes = [*map(vectors, data.nodes)]
    data.frames = [f._replace(z_axis=vectors(axes[2])) for f, axes in zip(data.frames, before.frames.axes, strict=True)]
    for records in (data.node_loads, data.point_loads, data.area_loads):
        edit(records, values=vectors)
    edit(data.line_loads, first=vectors, last=vectors)
    edit(data.decks, rings=lambda rings: tuple(tuple(map(in_plan, ring)) for ring in rings))
    edit(data.decks, slopes=in_plan)
    edit(data.grid_lines, start=in_plan, end=in_plan)
    if not data.shells:
        return
    # The local x of a level shell follows X, so its ribs must be turned from there.
    old_x, new_axes = before.shells.axes[:, 0] @ rotation.T, model.freeze().shells.axes
    along, across = np.einsum("si,sai->as", old_x, new_axes[:, :2])
    turns = np.degrees(np.arctan2(across, along)).tolist()
    data.shells = [shell._replace(angle=shell.angle + turn) for shell, turn in zip(data.shells, turns, strict=True)]
