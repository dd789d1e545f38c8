"""The site, its spectrum, the ductility that reduces it, and any records."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ...._table import Column, Table, Tabulated
from ....codes.ec8 import EC8
from ....codes.ec8_3 import action_factor
from ....codes.ncse02 import NCSE02
from ....codes.spectrum import TableSpectrum, ordinates
from ....errors import Note, as_note
from ....seismic.result import SeismicAnalysis
from ....units import g
from ...charts.analysis import site_spectrum
from ..blocks import Chapter, table_of
from ..subject import Subject

if TYPE_CHECKING:
    from ....design.concrete.assessment.result import Assessment
    from ....studies.suite import Motion

_MEANINGS = {
    "ab (g)": Note("Basic ground acceleration"),
    "K": Note("Contribution coefficient"),
    "C": Note("Soil coefficient"),
    "ρ": Note("Importance coefficient"),
    "μ": Note("Ductility factor"),
    "Ω (%)": Note("Damping"),
    "S": Note("Soil amplification"),
    "ac (g)": Note("Design ground acceleration"),
    "β": Note("Response coefficient"),
    "agR (g)": Note("Reference ground acceleration"),
    "γI": Note("Importance factor"),
    "ag (g)": Note("Design ground acceleration"),
    "q": Note("Behaviour factor"),
    "ξ (%)": Note("Damping"),
}
_CORNER = Note("Corner period of the spectrum")
_PERIODS = np.array([0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4])


def describe_earthquake(out: Chapter, subject: Subject) -> None:
    analysis, assessment, retrofit = subject.analysis, subject.assessment, subject.retrofit
    if subject.site is not None:
        longest = _PERIODS[-1] if analysis is None else analysis.modes.periods.max()
        out.tables(*_site_tables(subject.site, longest))
    if analysis is not None:
        out.chart(site_spectrum, analysis)
        out.paragraph(*_reduction(analysis, subject))
        if analysis.systems:
            out.tables(analysis.ductility_limit.table())
    if retrofit is not None and retrofit._given is not None:
        out.paragraph(Note("The devices are sized for these records, unscaled, along the building's own axes."))
        out.tables(_record_table(Note("Records"), retrofit._given.records))
        if retrofit.confirmation is not None:
            out.tables(_record_table(Note("Records that it was not sized for"), retrofit.confirmation.records))
    elif assessment is not None:
        out.tables(_record_table(Note("Records"), assessment._given.records))
    if assessment is not None:
        out.tables(_limit_state_table(assessment, is_scaled=retrofit is None))


def _site_tables(site: Any, longest: float) -> list[Table]:
    if isinstance(site, NCSE02 | EC8):
        (table,) = site.tables()
        rows = [
            {
                Column("Parameter"): _MEANINGS.get(symbol, _CORNER),
                Column("Symbol"): symbol,
                Column("Value"): value,
            }
            for symbol, value in table.rows
            if value is not None
        ]
        return [table_of(table.title, rows, *table.notes)]
    if isinstance(site, Tabulated):
        return site.tables()
    periods = np.append(_PERIODS[longest > _PERIODS], longest)  # A function need not be defined any further.
    accelerations = ordinates(site, periods)
    return TableSpectrum(periods, accelerations).tables()


def _reduction(analysis: SeismicAnalysis, subject: Subject) -> Iterator[Note]:
    symbol = "μ" if isinstance(analysis.site, NCSE02) else "q"
    yield Note("The elastic forces are reduced by {symbol} = {factor:g}.", symbol=symbol, factor=analysis.ductility)
    if subject.design is not None:
        yield Note("The structure is designed in ductility class {name}.", name=subject.design.ductility)
    yield Note("The vertical earthquake is included.") if analysis._given.vertical else _HORIZONTAL_ONLY


_HORIZONTAL_ONLY = Note("Only the horizontal earthquake is applied.")


def _record_table(title: Note, motions: Mapping[str, Motion]) -> Table:
    rows = [
        {
            Column("Record"): as_note(name),
            Column("Direction"): axis.upper(),
            Column("Component"): record.name,
            Column("Peak acceleration", "g", ".3f"): record.pga / g,
            Column("Duration", "s", ".2f"): record.duration,
            Column("Time step", "s"): record.dt,
            Column("Arias intensity", "m/s", ".2f"): record.arias_intensity,
        }
        for name, motion in motions.items()
        for axis, record in motion.items()
    ]
    return table_of(title, rows)


def _limit_state_table(assessment: Assessment, is_scaled: bool) -> Table:
    from ....design.concrete.assessment.limit_states import TITLES  # slow to import

    rows = [
        {
            Column("Limit state"): name,
            Column("Name"): TITLES[name],
            Column("Return period", "years", ".0f"): state.return_period,
            Column("Factor on the action", "", ".3f"): action_factor(state.return_period) if is_scaled else None,
            Column("Ground acceleration", "g", ".3f"): state.acceleration / g,
        }
        for name, state in assessment.limit_states.items()
    ]
    return table_of(Note("Limit states"), rows, *assessment._demand_notes)
