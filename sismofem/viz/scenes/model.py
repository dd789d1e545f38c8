"""The model as built, with its loads or any value by element."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._checks import choice
from ..._types import Floats
from ...errors import InputError
from ...fem.structure import Structure, freeze
from . import solids, symbols
from .layers import fittings
from .scene import CONCRETE, FLOOR, INK, LINK, LOAD, SUPPORT, WALL, Layer, Legend, Scene
from .skeleton import Skeleton


def by_element(kind: str, values: Any, size: int) -> Floats | None:
    if values is None:
        return None
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"plot: {kind}_values must be numbers, one for each {kind}.") from None
    if array.shape != (size,):
        raise InputError(f"plot: {kind}_values has shape {array.shape}; give one number for each of {size} {kind}s.")
    return array


def legend_of(label: str, *arrays: Floats | None) -> Legend | None:
    given = [array.ravel() for array in arrays if array is not None]
    if not given:
        return None
    values = np.concatenate(given)
    values = values[np.isfinite(values)]
    if not len(values):
        raise InputError(f"plot: there is no finite value of {label} to draw; check the values.")
    return Legend(label, float(values.min()), float(values.max()))


def _ids(structure: Structure, labels: bool | str) -> list[tuple[Floats, list[str], str]]:
    xyz = structure.coordinates
    frame_middles = xyz[structure.frames.nodes].mean(axis=1)
    shell_diagonals = structure.shells.nodes[:, [0, 2]]
    shell_middles = xyz[shell_diagonals].mean(axis=1)
    link_middles = xyz[structure.links.nodes].mean(axis=1)
    places = {
        "nodes": (xyz, INK),
        "frames": (frame_middles, "#1f5fa8"),
        "shells": (shell_middles, "#1d7a52"),
        "links": (link_middles, LINK),
    }
    by_default = ["nodes"] if labels else []
    kinds = labels.replace(",", " ").split() if isinstance(labels, str) else by_default
    chosen = (places[choice("kind of label", kind, places)] for kind in kinds)
    return [(points, [str(n) for n in range(len(points))], colour) for points, colour in chosen if len(points)]


def model_scene(
    model: Any,
    loads: str | Mapping[str, float] | None = None,
    *,
    sections: bool | None = None,
    labels: bool | str = False,
    frame_values: Any = None,
    shell_values: Any = None,
    label: str = "Value",
) -> Scene:
    structure = freeze(model)
    skeleton = Skeleton(structure)
    on_frames = by_element("frame", frame_values, len(structure.frames))
    on_shells = by_element("shell", shell_values, len(structure.shells))
    legend = legend_of(str(label), on_frames, on_shells)
    if sections is None:
        sections = loads is None and not labels  # Solid members would hide arrowheads and ids.
    members = solids.members(skeleton) if sections else skeleton.centrelines()
    plain, plates = on_frames is None, on_shells is None
    layers = [
        Layer(
            members,
            (CONCRETE if sections else SUPPORT) if plain else "",
            on_frames,
            width=2 if plain else 4,
            closed=sections,
        ),
        Layer(solids.shells(structure), WALL if plates else "", on_shells, edges=plates, lit=plates),
        Layer(symbols.lone_nodes(skeleton), CONCRETE),
        Layer(solids.borders(structure), SUPPORT),
        *fittings(skeleton),
    ]
    if legend is None:
        layers.append(Layer(solids.floors(structure), FLOOR, opacity=0.6))
    caption = "" if legend is None else f"{label}: from {legend.low:.4g} to {legend.high:.4g}"
    if loads is not None:
        arrows = symbols.loads(skeleton, structure.loads.factors(loads))
        layers += [Layer(body, LOAD) for body, _ in arrows]
        largest = "largest " + ", ".join(size for _, size in arrows) if arrows else "no applied force"
        name = " + ".join(f"{f:g} {case}" for case, f in loads.items()) if isinstance(loads, Mapping) else loads
        caption = f"Loads {name}: {largest}. Self-weight and imposed displacements are not drawn."
    return Scene(skeleton, layers, structure.data.title or "Model", [caption], legend, labels=_ids(structure, labels))
