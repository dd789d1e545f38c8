"""Damper designs, incremental dynamic analyses and fragility curves."""

import numpy as np

from ...design.dampers.design import DamperDesign
from ...studies.fragility import Fragility
from ...studies.ida import IDA
from .chart import LIMIT, Chart
from .graph import BLUE, GREEN, GREY, ORANGE, RED, Style, by_storey


def dampers(chart: Chart, design: DamperDesign) -> None:
    floors = design.frame.model.freeze().floors
    drift, strength, shares = chart.storey_panels(floors, 3)
    low = 1e3 * (1 - design.tolerance) * design.target
    high = 1e3 * design.limit
    band = chart.say("Target band")
    drift.barh(floors.elevations, high - low, -floors.heights, low, align="edge", color=GREEN, alpha=0.25, label=band)
    say = chart.language.say
    bare = by_storey(floors, 1e3 * design.bare_drift, Style(GREY), say("Bare frame"))
    with_dampers = by_storey(floors, 1e3 * design.peak_drift, Style(BLUE), say("With dampers"))
    chart.curves(drift, [bare, with_dampers])
    strengths = by_storey(floors, design.strength, Style(BLUE))
    chart.curves(strength, [strengths])
    optimum = by_storey(floors, design.akiyama, Style(ORANGE, dashes=(3.7, 1.6)), say("Akiyama's optimum"))
    designed = by_storey(floors, design.distribution, Style(BLUE))
    chart.curves(shares, [designed, optimum])
    drift.set(xlabel=chart.say("Peak drift (mm)"), xlim=0)
    strength.set(xlabel=chart.say("Damper strength (kN)"), xlim=0)
    shares.set(xlabel=chart.say("Shear coefficient, α/α1"), xlim=0)
    chart.title = chart.say("Dampers") if design.success else chart.say("NOT a valid design: the target cannot be met.")
    chart.legend()


def _measure(chart: Chart, measure: str) -> str:
    return f"{chart.language.decimal(measure)} (m/s²)"


def ida_curves(chart: Chart, ida: IDA) -> None:
    (axes,) = chart.panels()
    levels = np.append(0, ida.intensities)
    from_rest = np.pad(ida.drift_ratio, ((0, 0), (1, 0)))
    curves = 100 * from_rest
    for curve in curves:
        fallen = np.isinf(curve)
        standing = slice(fallen.argmax() if fallen.any() else None)
        axes.plot(curve[standing], levels[standing], ".-", color=GREY, linewidth=0.8, label=chart.say("Records"))
        if fallen.any():
            last = fallen.argmax() - 1
            axes.plot(curve[last], levels[last], "x", color=RED, label=chart.say("Last run before collapse"))
    median = np.median(curves, axis=0)
    until_collapse = np.where(np.isinf(median), np.nan, median)
    axes.plot(until_collapse, levels, color=BLUE, linewidth=2, label=chart.say("Median"))
    axes.set(xlabel=chart.say("Largest drift ratio (%)"), ylabel=_measure(chart, ida.measure), xlim=0, ylim=0)
    chart.title = chart.say("IDA curves")
    chart.legend()


def fragility(chart: Chart, curve: Fragility) -> None:
    (axes,) = chart.panels()
    levels = np.linspace(0, max(curve.intensities[-1], 1.5 * curve.median), 200)
    axes.plot(levels, curve(levels), color=BLUE, label=chart.say("Fitted"))
    axes.plot(curve.intensities, curve.fractions, "o", color=ORANGE, clip_on=False, label=chart.say("Observed"))
    median = chart.say("Median {median:.3g} m/s², dispersion {beta:.2f}.", median=curve.median, beta=curve.dispersion)
    axes.axvline(curve.median, label=median, **LIMIT)
    axes.set(xlabel=_measure(chart, curve.measure), ylabel=chart.say("Probability"), xlim=0, ylim=(0, 1))
    chart.title = chart.say("Probability of a drift ratio of {limit:.2%}", limit=curve.limit)
    chart.legend()
