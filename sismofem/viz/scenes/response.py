"""Deformed shapes, force diagrams and shell contours of a static, spectrum or combined result."""

from typing import Any

import numpy as np

from ..._checks import choice, finite
from ..._table import Column
from ..._types import Floats
from ...errors import InputError
from ...fem.results.response import Response
from ...fem.results.tables import FRAME_FORCES, SHELL_FORCES
from . import solids
from .body import Body
from .layers import fittings, moving, outline
from .model import legend_of
from .scene import GHOST, INK, SUPPORT, Layer, Legend, Scene
from .skeleton import Skeleton

_FRAME = {column.name: (slot, column) for slot, column in enumerate(FRAME_FORCES)}
_SHELL = {column.name: (slot, column) for slot, column in enumerate(SHELL_FORCES)}
# The local axis that each force is drawn along, and its sense: moments go on the side in tension.
_DRAWN_ALONG = ((2, 1), (1, 1), (2, 1), (2, 1), (2, 1), (1, -1))


def response_scene(
    response: Response,
    quantity: str = "deformed",
    *,
    on: str | None = None,
    scale: float = 1.0,
    sections: bool = True,
    animate: bool = False,
) -> Scene:
    choice("quantity to plot", quantity, ["deformed", *(_FRAME | _SHELL)])
    scale, structure = finite("plot: scale", scale), response.structure
    if quantity == "deformed":
        return _deformed(response, scale, sections, animate)
    # My is both a frame and a shell quantity.
    usual = "frames" if quantity in _FRAME and (len(structure.frames) or quantity not in _SHELL) else "shells"
    names = {"frames": _FRAME, "shells": _SHELL}[choice("plot: on", on := on or usual, ("frames", "shells"))]
    if not len(getattr(structure, on)):
        raise InputError(f"plot: {quantity} is a force in {on}, and the model has none; choose another quantity.")
    slot, column = names[choice(f"force in {on}", quantity, names)]
    return _diagram(response, slot, column, scale) if on == "frames" else _contour(response, slot, column)


def _signed(response: Response) -> bool:
    """Whether the result is one state of equilibrium, and not peaks or an envelope: only then is it linear."""
    both = response.evaluate(lambda states: np.stack([states.u, -states.u], axis=1))
    return bool(np.abs(both.sum(axis=0)).max() <= 1e-9 * np.abs(both).max())


def _title(response: Response, what: str) -> str:
    return f"{response.name}: {what}" if response.name else what


def _deformed(response: Response, scale: float, sections: bool, animate: bool) -> Scene:
    skeleton = Skeleton(response.structure)
    motion, signed = response.evaluate(skeleton.motion), _signed(response)
    if not signed:
        motion[:, 3:] = 0  # Peak rotations do not go with peak translations.
    scale *= skeleton.magnification(motion)
    largest = 1e3 * float(np.linalg.norm(motion[:, :3], axis=1).max())
    caption = f"Largest {largest:.4g} mm, drawn {float(f'{scale:.3g}'):g} times its size"
    caption += "" if signed else ". Extreme values, which do not occur together."
    swing = (1 + np.cos(np.linspace(0, 2 * np.pi, 24 if animate else 1, endpoint=False))) / 2
    return Scene(
        skeleton,
        moving(skeleton, sections),
        _title(response, "deformed shape"),
        [caption] * len(swing),
        Legend("Displacement (mm)", 0, largest),
        pose=lambda n: 1e3 * swing[n] * motion,
        scale=scale / 1e3,
    )


def _stations(response: Response) -> Floats:
    """Even steps, and both sides of each point load, where a diagram kinks or jumps."""
    structure = response.structure
    steps = np.linspace(0, 1, 41 if len(structure.frames) < 100 else 11)
    points = np.unique([load.at for load in structure.data.point_loads])
    return np.unique(np.concatenate([steps, points, points * (1 - 1e-9)]))


def _diagram(response: Response, slot: int, column: Column, scale: float) -> Scene:
    skeleton = Skeleton(response.structure, _stations(response))
    if column.name == "N":
        _ = response.all_frame_forces  # Warns of members whose axial force a diaphragm hides.

    def forces(states: Any) -> Floats:
        along = np.stack([states.frame_forces(at)[:, :, slot] for at in skeleton.stations], axis=2)
        return np.stack([along, -along], axis=1)

    values, opposite = response.evaluate(forces)
    # Unsigned peaks are the same for a force and its opposite, and act either way.
    unsigned = values.any() and np.array_equal(values, opposite)
    axis, sense = _DRAWN_ALONG[slot]
    largest = np.abs(values).max()
    reach = 0.3 * skeleton.bay * scale / (largest or 1.0)
    direction = sense * reach * response.structure.frames.axes[:, axis]

    # A frame's points are its n stations, and then the n tips of the diagram.
    n = len(skeleton.stations)
    first = np.arange(n - 1)
    strips = np.column_stack([first, first + 1, first + n + 1, first + n])
    rim = np.column_stack([first, first + 1])
    layers = [*outline(skeleton, INK, 1.6), Layer(solids.shells(response.structure), GHOST, opacity=0.25)]
    sides = (values, -values) if unsigned else (values,)
    for side in sides:
        tips = side[:, :, None] * direction[:, None]
        anchors = np.tile(skeleton.along, 2)
        offsets = np.hstack([0 * tips, tips])
        body = Body.copies(strips, anchors, offsets)
        body = Body(body.anchors, body.offsets, body.cells, np.arange(len(body)))
        strip_means = (values[:, 1:] + values[:, :-1]) / 2
        layers.append(Layer(body, values=strip_means.ravel(), moves=False, lit=False))
        edge = Body.copies(rim, skeleton.along, tips)
        layers.append(Layer(edge, SUPPORT, moves=False))

    low = np.unravel_index(values.argmin(), values.shape)
    high = np.unravel_index(values.argmax(), values.shape)
    is_round_off = np.abs(values) < 1e-9 * largest
    shown = np.where(is_round_off, 0.0, values)
    caption = "Peaks of either sign, up" if unsigned else f"From {shown[low]:.4g} in frame {low[0]}"
    caption += f" to {shown[high]:.4g} {column.unit} in frame {high[0]}"
    is_bending = slot > 3
    if is_bending and not unsigned:
        caption += ". Drawn on the side in tension."
    legend = legend_of(column.heading, shown)
    all_layers = [*layers, *fittings(skeleton)]
    title = _title(response, column.name)
    return Scene(skeleton, all_layers, title, [caption], legend)


def _contour(response: Response, slot: int, column: Column) -> Scene:
    skeleton, values = Skeleton(response.structure, np.array([0.0, 1.0])), response.all_shell_forces[:, slot]
    layers = [Layer(solids.shells(response.structure), values=values, lit=False), *outline(skeleton, SUPPORT)]
    caption = f"From {values.min():.4g} to {values.max():.4g} {column.unit}, at the centres of shells, in local axes"
    legend = legend_of(column.heading, values)
    return Scene(skeleton, [*layers, *fittings(skeleton)], _title(response, column.name), [caption], legend)
