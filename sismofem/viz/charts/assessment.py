"""The damage on the 3D model, the curves of N2, and the drifts of a retrofit."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..._checks import choice
from ..._types import Floats
from ...codes.ec8_3 import action_factor
from ...design.concrete.assessment.limit_states import DAMAGE, TITLES, LimitState
from ...design.concrete.assessment.result import Assessment
from ...errors import Note
from ...fem.anatomy.declared import links_in
from ...fem.structure import Structure
from ...units import g
from ..language import Language
from ..paper.picture import CIRCLE, PAGE_WIDTH, KeyEntry, Pen, Picture
from ..scenes import solids
from ..scenes.scene import GHOST, INK, VIEWS
from .graph import BLUE, DASHES, GREY, LIMIT_LINE, ORANGE, RED, Curve, Graph, Panel, Style, by_tower, storey_levels

if TYPE_CHECKING:
    from ...design.retrofit.result import RetrofitDesign

_DAMAGE_COLOURS = ("#7f9bb8", "#e3b505", ORANGE, RED, "#7b2d9b")
_DAMPER = "#0f9b8e"
_MARKERS = {"DL": "o", "SD": "s", "NC": "D"}
_POINT = 0.3  # mm
_HEIGHT, _BORDER = 105.0, 4.0  # mm
_LAYERS = 12  # in depth, so that near members cover far ones


def _halves(structure: Structure) -> Floats:
    """(members, 2 ends, 2 points, 3): from each end's node to the middle."""
    members, frames, xyz = structure.members, structure.frames, structure.coordinates
    outer = (members.sense[members.ends] * [-1, 1] > 0).astype(np.intp)
    ends = xyz[frames.nodes[members.frame[members.ends], outer]]
    return np.stack([ends, np.broadcast_to(ends.mean(axis=1, keepdims=True), ends.shape)], axis=2)


def _others(structure: Structure) -> Iterator[tuple[Floats, str, float, Note]]:
    """Lines that are not checked, with their colour, width and name."""
    xyz, links = structure.coordinates, structure.links
    yielding = [frame for record in structure.members.records for frame in record.frames]
    dampers = links_in(structure.data, "damper")
    yield xyz[np.delete(structure.frames.nodes, yielding, axis=0)], GHOST, 1.2, Note("elastic, not checked")
    yield xyz[np.delete(links.nodes, dampers, axis=0)], "#cdbfa3", 0.6, Note("infills and links")
    yield xyz[links.nodes[dampers]], _DAMPER, 1.5, Note("Dampers")


def damage(words: Language, assessment: Assessment, state: LimitState, view: str = "iso") -> Picture:
    """Drawn in parallel projection, so that a report needs no OpenGL. The worse the damage, the thicker the line."""
    structure = assessment.structure
    eye, up = np.array(VIEWS[choice("view", view, VIEWS)], dtype=float)
    across = np.cross(up, eye)
    down = -np.cross(eye, across)
    axes = np.array([across, down, eye])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    paper_axes = axes[:2].T
    seen = structure.coordinates @ paper_axes
    low = seen.min(axis=0)
    size = np.ptp(seen, axis=0)
    room = np.array([PAGE_WIDTH - 2 * _BORDER, _HEIGHT])
    scales_that_fit = room / np.maximum(size, 1e-6)
    scale = float(scales_that_fit.min())
    left = (PAGE_WIDTH - scale * size[0]) / 2
    corner = np.array([left, _BORDER])

    def on_paper(points: Floats) -> Floats:
        return corner + scale * (points @ paper_axes - low)

    title = words.say("Damage under {at:.3f} g ({state})", at=state.acceleration / g, state=TITLES[state.name])
    picture = Picture(PAGE_WIDTH, scale * size[1] + 2 * _BORDER, title)
    for body, colour in ((solids.floors(structure), "#f7f4ec"), (solids.shells(structure), "#e4e9ed")):
        four_corners = np.where(body.cells < 0, body.cells[:, :1], body.cells)
        nodes = body.anchors[four_corners]
        faces = on_paper(structure.coordinates[nodes])
        picture.draw(_one_way_round(faces), fill=colour)
    key: list[KeyEntry] = []
    for lines, colour, width, name in _others(structure):
        if len(lines):
            pen = Pen(colour, _POINT * width)
            picture.draw(on_paper(lines), pen)
            key.append((words.text(name).lower(), pen, None))

    halves = _halves(structure).reshape(-1, 2, 3)
    grades = state.damage.ravel()
    weight = _POINT * float(np.clip(25 / len(grades) ** 0.5, 0.4, 1.5))
    pens = [Pen(colour, weight * (1 + 0.6 * grade)) for grade, colour in enumerate(_DAMAGE_COLOURS)]
    nearness = halves.mean(axis=1) @ axes[2]
    farthest_first = np.argsort(nearness)
    for layer in np.array_split(farthest_first, _LAYERS):
        for grade, pen in enumerate(pens):
            of_grade = layer[grades[layer] == grade]
            picture.draw(on_paper(halves[of_grade]), pen)
    damage_key = ((words.text(name), pen, None) for name, pen in zip(DAMAGE, pens, strict=True))
    picture.key_below([*key, *damage_key])

    first = state.first_failure
    if first is not None and first.member is not None:
        failed_half = halves[2 * first.member + first.end]
        place = np.average(failed_half, axis=0, weights=[3, 1])
        picture.draw([on_paper(place) + 2.5 * CIRCLE], Pen(INK, 0.35))
        label = words.say("first to fail, at {at:.3f} g", at=first.acceleration / g)
        if state.under_gravity:
            label = words.say("fails under gravity alone")
        elif state._capacity_is_unknown:
            label = words.say("fails in the weakest earthquake that was run")
        picture.write_below(words.say("In the circle: {what}.", what=label))
    return picture


def _one_way_round(rings: Floats) -> Floats:
    """Otherwise faces that overlap would leave holes in each other."""
    first, second = rings[:, 2] - rings[:, 0], rings[:, 3] - rings[:, 1]
    is_backward = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
    return np.where(is_backward[:, None, None], rings[:, ::-1], rings)


def n2_curves(words: Language, assessment: Assessment) -> Graph:
    say = words.say
    directions = sorted({push.pattern.direction[-1] for push in assessment.pushes})
    panels = {axis: Panel(say("Roof displacement along {axis} (mm)", axis=axis.upper())) for axis in directions}
    for push in assessment.pushes:
        curves = panels[push.pattern.direction[-1]].curves
        kind = push.pattern.name.fields["kind"]
        style = Style(BLUE, 0.8) if kind == "uniform" else Style(ORANGE, 0.8, DASHES[1])
        curves.append(Curve(1e3 * push.displacement, push.base_shear, style, words.text(kind)))
        for name, state in assessment.limit_states.items():
            mark = Style(RED, 0, marker=_MARKERS[name], size=4.5)
            factor = action_factor(state.return_period)
            if factor < push.collapse:
                at = push.target(factor)
                hollow = mark._replace(colour=INK, hollow=True)
                demand_label = say("{state}, demand", state=name)
                curves.append(Curve(1e3 * at.displacement, at.base_shear, hollow, demand_label))
            first = push.first_failure(name)
            if first is not None:
                at = push.target(first.intensity)
                label = say("{state}, first failure", state=name)
                curves.append(Curve(1e3 * at.displacement, at.base_shear, mark, label))
    return Graph(say("Capacity curves, in both senses"), say("Base shear (kN)"), list(panels.values()))


def retrofit_drifts(words: Language, design: RetrofitDesign) -> Graph:
    say = words.say
    floors = design.structure.floors
    ratios = 100 * design.drift_ratios
    graph = Graph(say("Peak drifts with the braces"), say("Elevation (m)"), [], storey_levels(floors))
    for axis, name in enumerate("XY"):
        panel = Panel(say("Drift of the worst column along {axis} (%)", axis=name))
        for record in ratios:
            panel.curves += by_tower(words, floors, record[:, axis], Style(GREY, 0.8, ()), say("Records"))
        worst = ratios[:, :, axis].max(axis=0)
        panel.curves += by_tower(words, floors, worst, Style(BLUE, 2), say("Worst"))
        if design.confirmation is not None:
            unseen = 100 * design.confirmation.drift_ratios[:, :, axis].max(axis=0)
            panel.curves += by_tower(words, floors, unseen, Style(ORANGE), say("Worst of the other records"))
        feet = floors.elevations - floors.heights
        whole_height = [feet.min(), floors.elevations.max()]
        target = 100 * design.target
        panel.curves.append(Curve([target] * 2, whole_height, LIMIT_LINE, say("Target")))
        graph.panels.append(panel)
    return graph
