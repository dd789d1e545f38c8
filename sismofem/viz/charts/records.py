"""Ground motions and their spectra."""

from collections.abc import Callable

import numpy as np

from ...codes.spectrum import TableSpectrum, ordinates
from ...motions.record import Record
from ...motions.record_set import LOWEST_RATIO, RecordSetCheck
from ...motions.spectra import RecordSpectra
from .chart import LIMIT, Chart
from .graph import BLUE, GREY, RED


def motion(chart: Chart, record: Record) -> None:
    traces = {
        chart.say("Acceleration (m/s²)"): record.acceleration,
        chart.say("Velocity (m/s)"): record.velocity,
        chart.say("Displacement (m)"): record.displacement,
    }
    panels = chart.panels(3, height=5.6, sharex=True)
    for axes, (label, values) in zip(panels, traces.items(), strict=True):
        chart.trace(axes, record.time, values)
        axes.set_ylabel(label)
    panels[-1].set_xlabel(chart.say("Time (s)"))
    chart.title = chart.name(record.name) or chart.say("Record")


def spectra(chart: Chart, found: RecordSpectra, target: Callable[[float], float] | None = None) -> None:
    curves = {
        chart.say("Pseudo-acceleration (m/s²)"): found.pseudo_acceleration,
        chart.say("Pseudo-velocity (m/s)"): found.pseudo_velocity,
        chart.say("Displacement (m)"): found.displacement,
        chart.say("Input energy, VE (m/s)"): found.energy_velocity,
    }
    order = np.argsort(found.periods)
    periods, panels = found.periods[order], chart.panels(2, 2, height=5.6, sharex=True)
    for axes, (label, values) in zip(panels, curves.items(), strict=True):
        axes.plot(periods, values[order], marker="o" if len(periods) < 15 else "")
        axes.set_ylabel(label)
    if target is not None:
        if isinstance(target, TableSpectrum):
            periods = target.periods
        panels[0].plot(periods, ordinates(target, periods), label=chart.say("Target"), **LIMIT)
    for axes in panels:
        axes.set(xlim=0, ylim=0)
    for axes in panels[2:]:
        axes.set_xlabel(chart.say("Period (s)"))
    chart.title = chart.say("Spectra at {percent:g} % damping", percent=100 * found.damping)
    chart.title += f": {chart.name(found.name)}" if found.name else ""
    chart.legend()


def record_set(chart: Chart, check: RecordSetCheck) -> None:
    (axes,) = chart.panels()
    record_lines = axes.plot(check.periods, check.spectra.T, color=GREY, linewidth=0.7)
    record_lines[0].set_label(chart.say("Records"))
    axes.plot(check.periods, check.mean, color=BLUE, linewidth=2, label=chart.say("Mean"))
    axes.plot(check.periods, check.target, color=RED, label=chart.say("Target"))
    least = chart.say("{percent:g} % of the target", percent=100 * LOWEST_RATIO)
    axes.plot(check.periods, LOWEST_RATIO * check.target, label=least, **LIMIT)
    axes.set(xlabel=chart.say("Period (s)"), ylabel=chart.say("Pseudo-acceleration (m/s²)"), ylim=0)
    chart.title = chart.say("Set of records")
    chart.legend()
