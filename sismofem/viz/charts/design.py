"""Interaction diagrams, moment-curvature curves and comparisons of variants."""

from typing import Any

import numpy as np

from ...design.concrete.section import ConcreteSection, MomentCurvature
from ...design.variants import Comparison
from .chart import LIMIT, Chart
from .graph import BLUE, COLOURS, RED


def interaction(chart: Chart, section: ConcreteSection, demands: Any = ()) -> None:
    points = np.reshape(demands, (-1, 3))
    panels = chart.panels(1, 2, sharey=True)
    for slot, (axes, axis) in enumerate(zip(panels, "yz", strict=True), 1):
        N, M = section.interaction(axis)
        axes.plot(M, -N, color=BLUE, label=chart.say("Resistance about this axis alone"))
        if len(points):
            axes.plot(points[:, slot], -points[:, 0], "o", color=RED, markersize=4, label=chart.say("Demand"))
        axes.set(xlabel=f"M{axis} (kN·m)")
        axes.locator_params(axis="x", nbins=5)
    panels[0].set(ylabel=chart.say("Compression (kN)"))
    chart.title = chart.say("Interaction diagram")
    chart.legend()


def moment_curvature(chart: Chart, curve: MomentCurvature) -> None:
    (axes,) = chart.panels()
    axes.plot(curve.curvature, curve.moment, color=BLUE)
    label = chart.say("Secant to first yield: {ratio:.2f} of the gross stiffness", ratio=curve.cracked_ratio)
    axes.plot([0, curve.yield_curvature], [0, curve.yield_moment], label=label, **LIMIT)
    axes.set(xlabel=chart.say("Curvature (1/m)"), ylabel=chart.say("Moment (kN·m)"), xlim=0, ylim=0)
    chart.title = chart.say("Moment-curvature")
    chart.legend()


def variants(chart: Chart, comparison: Comparison) -> None:
    table = comparison.table
    groups = [
        (chart.say("Period (s)"), ["Period X", "Period Y", "Torsion"]),
        (chart.say("Column shear (kN)"), ["Column shear"]),
    ]
    groups += [(chart.say("Failing columns"), ["Failing columns"])] if comparison.checks else []
    groups += [(chart.say("Largest drift ratio (%)"), ["Drift ratio"])]
    values = {column.name: table[column.name] for column in table.columns}
    if comparison.designs:
        groups += [(chart.say("Cost (€/m²)"), ["Unit cost"])]
        costs = {name: design.quantities.cost_per_m2 for name, design in comparison.designs.items()}
        values["Unit cost"] = [costs.get(name) for name in table["Variant"]]
    panels, rows = chart.panels(1, len(groups), 1.8 + 0.45 * len(table), sharey=True), np.arange(len(table))
    for axes, (label, names) in zip(panels, groups, strict=True):
        for n, name in enumerate(names):
            style: dict[str, Any] = (
                {"color": COLOURS[n], "label": chart.name(name)} if len(names) > 1 else {"color": COLOURS[-1]}
            )
            axes.barh(
                rows - 0.4 + 0.8 * n / len(names),
                np.array(values[name], float),
                0.8 / len(names),
                align="edge",
                **style,
            )
        axes.set(xlabel=label, xlim=0)
    panels[0].set_yticks(rows, [chart.name(name) for name in table["Variant"]])
    panels[0].invert_yaxis()
    chart.title = chart.say("Variants")
    chart.legend()
