"""Time histories and pushovers."""

from collections.abc import Iterable

import numpy as np

from ..._checks import dof_indices, identifier, positive
from ..._types import DOFS, Floats
from ...errors import InputError
from ...fem.structure import Structure
from ...solvers.history.result import History
from ...solvers.nonlinear.pushover_result import Pushover
from .chart import LIMIT, Chart
from .graph import BLUE, GREY, ORANGE, RED, Style, by_tower

Links = int | Iterable[int] | None
_MOST_LOOPS = 12


def energy(chart: Chart, history: History) -> None:
    (axes,) = chart.panels()
    balance = history.energy
    parts = {
        chart.say("Hysteretic"): balance.hysteretic,
        chart.say("Damping"): balance.damping,
        chart.say("Elastic"): balance.elastic,
        chart.say("Kinetic"): balance.kinetic,
    }
    axes.stackplot(history.time, *parts.values(), labels=list(parts), colors=[ORANGE, BLUE, "#8fc7ad", "#e3c565"])
    axes.plot(history.time, balance.input, color="black", linewidth=1, label=chart.say("Input energy"))
    axes.set(xlabel=chart.say("Time (s)"), ylabel=chart.say("Energy (kJ)"), xlim=history.time[[0, -1]])
    chart.title = chart.say("Energy balance")
    chart.legend()


def _chosen(structure: Structure, link: Links, work: Floats) -> list[int]:
    """The links asked for, or else the six that work hardest."""
    if not len(work):
        raise InputError("plot: the model has no links or hinges, so it has no loops to draw.")
    if link is None:
        return sorted(np.argsort(-work, kind="stable")[:6].tolist())
    links = [
        identifier("link", each, len(structure.links)) for each in (link if isinstance(link, Iterable) else [link])
    ]
    if not 0 < len(links) <= _MOST_LOOPS:
        raise InputError(f"plot: {len(links)} links were given; one chart takes from 1 to {_MOST_LOOPS}.")
    return links


def _loops(chart: Chart, structure: Structure, paths: dict[int, tuple[Floats, Floats]]) -> None:
    count = len(paths)
    columns = 2 if count == 4 else min(count, 3)
    rows = -(-count // columns)
    height = 4.2 if count == 1 else 0.6 + 2.8 * rows
    panels = chart.panels(rows, columns, height=height)
    for axes, (link, (deformation, force)) in zip(panels, paths.items(), strict=False):
        axes.plot(1e3 * deformation, force, linewidth=0.9)
        frame = structure.links.frame[link]
        is_hinge = frame >= 0
        if is_hinge or getattr(structure.data.links[link], "direction", "") in DOFS[3:]:
            axes.set(xlabel=chart.say("Rotation (mrad)"), ylabel=chart.say("Moment (kN·m)"))
        else:
            axes.set(xlabel=chart.say("Deformation (mm)"), ylabel=chart.say("Force (kN)"))
        hinge = chart.say("Link {link}, hinge of frame {frame}", link=link, frame=frame)
        title = hinge if is_hinge else chart.say("Link {link}", link=link)
        axes.set_title(title, fontsize=10)
    for axes in panels[count:]:
        axes.remove()


def hysteresis(chart: Chart, history: History, link: Links = None) -> None:
    links = _chosen(history.structure, link, history.energy.by_link)
    _loops(chart, history.structure, {n: (history.link_deformation(n), history.link_force(n)) for n in links})
    chart.title = chart.say("Hysteresis loops")


def _traces(chart: Chart, history: History, traces: dict[str, Floats]) -> None:
    panels = chart.panels(len(traces), height=1.6 + 1.8 * len(traces), sharex=True)
    for axes, (label, values) in zip(panels, traces.items(), strict=True):
        chart.trace(axes, history.time, values)
        axes.set_ylabel(label)
    panels[-1].set_xlabel(chart.say("Time (s)"))


def _active(values: Floats) -> list[int]:
    """The columns that are more than round-off."""
    peaks = np.abs(values).max(axis=0)
    return np.flatnonzero(peaks > 1e-6 * peaks.max()).tolist() or [0]


def _node_traces(chart: Chart, history: History, node: int | None, dofs: str | None, order: int) -> int:
    node = int(history.structure.coordinates[:, 2].argmax()) if node is None else node
    values = (history.displacement, history.velocity, history.acceleration)[order](node)
    units, factor = ((("mm", "mrad"), 1e3), (("m/s", "rad/s"), 1), (("m/s²", "rad/s²"), 1))[order]
    shown = dof_indices("plot: dofs", dofs) if dofs else _active(values[:, :3])
    _traces(chart, history, {f"{DOFS[dof]} ({units[dof // 3]})": factor * values[:, dof] for dof in shown})
    return node


def displacement(chart: Chart, history: History, node: int | None = None, dofs: str | None = None) -> None:
    chart.title = chart.say("Relative displacement of node {node}", node=_node_traces(chart, history, node, dofs, 0))


def velocity(chart: Chart, history: History, node: int | None = None, dofs: str | None = None) -> None:
    chart.title = chart.say("Relative velocity of node {node}", node=_node_traces(chart, history, node, dofs, 1))


def acceleration(chart: Chart, history: History, node: int | None = None, dofs: str | None = None) -> None:
    chart.title = chart.say("Absolute acceleration of node {node}", node=_node_traces(chart, history, node, dofs, 2))


def base_shear(chart: Chart, history: History) -> None:
    shear = history.base_shear
    _traces(chart, history, {f"V{'xy'[axis]} (kN)": shear[:, axis] for axis in _active(shear)})
    chart.title = chart.say("Base shear")


def storeys(chart: Chart, history: History, limit: float | None = None) -> None:
    floors = history.structure.floors
    drift, shear, shaking = chart.storey_panels(floors, 3)
    peaks = history.by_floor
    is_isolated = floors.each.isolated[:, None]
    percentages = 100 * floors.each.ratios(peaks.drift)
    ratios = np.where(is_isolated, np.nan, percentages)
    for axis in _active(peaks.drift[:, :2]):
        label = "XY"[axis]
        colour = (BLUE, ORANGE)[axis]
        words = chart.language
        style = Style(colour)
        accelerations = history.peak_accelerations_by_floor[:, axis]
        chart.curves(drift, by_tower(words, floors, ratios[:, axis], style, label))
        chart.curves(shear, by_tower(words, floors, peaks.shear[:, axis], style, label))
        chart.curves(shaking, by_tower(words, floors, accelerations, style, label, steps=False))
    if limit is not None:
        drift.axvline(100 * positive("plot: limit", limit), label=chart.say("Limit"), **LIMIT)
    drift.set(xlabel=chart.say("Drift ratio (%)"), xlim=0)
    shear.set(xlabel=chart.say("Shear (kN)"), xlim=0)
    shaking.set(xlabel=chart.say("Acceleration (m/s²)"), xlim=0)
    chart.title = chart.say("Peaks by storey")
    chart.legend()


def capacity(chart: Chart, push: Pushover) -> None:
    names = push.structure.floors.each.names
    whole, *others = chart.panels(1, 2 if len(names) > 1 else 1)
    displacement_mm = 1e3 * push.displacement
    whole.plot(displacement_mm, push.base_shear, color=BLUE, linewidth=2)
    peak = chart.say("Peak, {shear:.4g} kN", shear=push.peak_base_shear)
    step = np.abs(push.base_shear).argmax()
    whole.plot(displacement_mm[step], push.base_shear[step], "o", color=RED, label=peak)
    whole.axhline(0, color=GREY, linewidth=0.6)
    whole.set(xlabel=chart.say("Displacement (mm)"), ylabel=chart.say("Base shear (kN)"))
    for axes in others:
        colours = chart.ramp(len(names))
        for floor, (name, colour) in enumerate(zip(names, colours, strict=True)):
            drift_mm = 1e3 * push.floor_drifts[:, floor]
            shear = push.floor_shears[:, floor]
            axes.plot(drift_mm, shear, color=colour, label=chart.name(name))
        axes.set(xlabel=chart.say("Storey drift (mm)"), ylabel=chart.say("Storey shear (kN)"))
    chart.title = chart.say("Pushover, {direction}", direction=push.direction.upper())
    chart.legend()


def pushed_links(chart: Chart, push: Pushover, link: Links = None) -> None:
    work = np.abs(push.link_forces[1:] * np.diff(push.link_deformations, axis=0)).sum(axis=0)
    links = _chosen(push.structure, link, work)
    _loops(chart, push.structure, {n: (push.link_deformations[:, n], push.link_forces[:, n]) for n in links})
    chart.title = chart.say("Pushover, {direction}", direction=push.direction.upper())
