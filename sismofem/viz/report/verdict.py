"""The figures on the cover, and the chapter of the verdict with what lies outside its scope."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ..._notes.cautions import Caution
from ..._table import Column, Table
from ...codes.verdict.verdict import OPEN, OUTSIDE, Entry, Verdict
from ...design.check_tables import failure_table, omission_table
from ...errors import Note, as_note
from ...seismic.output.summary import sway_period
from ...solvers.linear.modes import Modes
from ...units import g
from ..language import Language
from .blocks import Chapter, table_of, without
from .inputs.loads import total_mass
from .subject import Subject

if TYPE_CHECKING:
    from ...design.concrete.assessment.result import Assessment
    from ...design.result import Design
    from ...design.retrofit.result import RetrofitDesign

_FAILURES_SHOWN, _MOST_FAILURES = 12, 500


class Figure(NamedTuple):
    name: Note
    value: str
    is_bad: bool = False


def key_figures(subject: Subject) -> Iterator[Figure]:
    modes, analysis = subject.modes, subject.analysis
    mass = total_mass(subject.structure) if modes is None else modes.total_mass
    yield Figure(Note("Total mass"), Note("{mass:.1f} t", mass=mass))
    if modes is not None:
        yield from _periods(modes, 0.0 if analysis is None else analysis.angle)
    if analysis is not None:
        failures = sum(check.failed for check in analysis.checks)
        if failures:
            yield Figure(Note("Checks not met"), str(failures), is_bad=True)
    if subject.design is not None:
        yield from _design_figures(subject.design)
    if subject.retrofit is not None:
        yield from _retrofit_figures(subject.retrofit)
    if subject.assessment is not None:
        yield from _assessment_figures(subject.assessment)


def _design_figures(design: Design) -> Iterator[Figure]:
    quantities = design.quantities
    yield Figure(Note("Steel"), Note("{tonnes:.1f} t", tonnes=quantities.steel / 1e3))
    if quantities.cost_per_m2 is not None:
        name = Note("Cost, without {parts}", parts=quantities._missing) if quantities.left_out else Note("Cost")
        yield Figure(name, Note("{cost:.0f} €/m²", cost=quantities.cost_per_m2))
    if failing := design._failing_members:
        yield Figure(Note("Members that fail"), str(len(failing)), is_bad=True)


def _retrofit_figures(retrofit: RetrofitDesign) -> Iterator[Figure]:
    worst = retrofit.drift_ratios.max()
    drifts = Note("{worst:.3f} / {target:.3f} %", worst=100 * worst, target=100 * retrofit.target)
    yield Figure(Note("Worst drift / target"), drifts, is_bad=worst > retrofit.target)
    if retrofit.confirmation is not None:
        met = retrofit.confirmation.met
        yield Figure(Note("Other records that meet it"), f"{met.sum()} / {len(met)}", is_bad=not met.all())
    yield Figure(Note("Devices"), str(len(retrofit.devices)))


def _assessment_figures(assessment: Assessment) -> Iterator[Figure]:
    for name, state in assessment.limit_states.items():
        value = Note("{at:.3f} / {asked:.3f} g", at=state.capacity / g, asked=state.acceleration / g)
        if state.under_gravity:
            value = Note("fails under gravity alone")
        elif state._capacity_is_unknown:
            value = Note("not known / {asked:.3f} g", asked=state.acceleration / g)
        elif state.first_failure is None:
            value = Note("≥ {figures}", figures=value)
        yield Figure(Note("{state}: capacity / demand", state=name), value, is_bad=not state.passed)


def sentences(subject: Subject) -> list[str]:
    """The outcome. Modes alone have none."""
    said: list[str] = [] if subject.retrofit is None else [subject.retrofit.reason]
    if subject.design is not None and subject.analysis is not None and subject.analysis.passed:
        return [subject.design.verdict]
    return said + subject.verdicts


def describe_verdict(out: Chapter, subject: Subject, warnings: Sequence[Caution]) -> None:
    design = subject.design
    if said := sentences(subject):
        out.add("verdict", lines=[out.words.text(text) for text in said], failed=not subject.passed)
    else:
        out.paragraph(Note("Modes alone check nothing against a code, so this report has no verdict."))
    out.tables(Verdict("").with_entries(subject.entries).table())
    if design is not None:
        failures = without(failure_table(design.failures, _MOST_FAILURES), "Source", "Combination")
        out.tables(failures, most=_FAILURES_SHOWN)
        for advisory in design._advisories():
            out.paragraph(advisory)

    out.heading(Note("Warnings"))
    for meaning, alike in groupby(warnings, key=lambda caution: caution.meaning):
        lines = dict.fromkeys(" ".join(map(out.words.text, caution._in_full())) for caution in alike)
        out.add("warnings", title=out.words.text(meaning), lines=list(lines))
    if not warnings:
        out.paragraph(Note("There are none."))

    out.heading(Note("Outside the scope"))
    if subject.retrofit is not None and subject.assessment is None:
        out.paragraph(Note("The members are elastic in the model, and are not checked."))
    if design is not None:
        out.tables(omission_table(design.not_designed))
    out.tables(_outside_table(out.words, subject), most=80)


def _periods(modes: Modes, angle: float) -> Iterator[Figure]:
    for slot, axis in enumerate("XY"):
        if modes.mass_ratios[:, slot].max() > 0.01:
            name = Note("Sway period, {axis}", axis=axis)
            period = sway_period(modes, slot, angle)
            yield Figure(name, Note("{period:.3f} s", period=period))


def _outside_table(words: Language, subject: Subject) -> Table:
    left = [entry for entry in subject.entries if entry.state == OUTSIDE]
    covered = subject.design or subject.analysis
    still_open = {entry.title for entry in subject.entries if entry.state == OPEN}  # They are within the scope.
    for topic in covered.coverage if covered else ():
        if not topic.checked and topic.name not in still_open:
            left.append(Entry("", topic.name, OUTSIDE, reason=topic.remark))
    rows = [
        {
            Column("Subject"): _capitalised(words.text(entry.title)),
            Column("Clause"): entry.clause,
            Column("Remark"): entry.reason,
        }
        for entry in left
    ]
    note = Note(
        "The verdict says nothing of these. Where they bind the building, the engineer must justify them apart."
    )
    return table_of(Note("Not checked"), rows, note)


def _capitalised(text: str) -> Note:
    """A Greek symbol stays as it is."""
    return as_note(text[:1].upper() + text[1:] if text[:1].isascii() else text)


def signature(out: Chapter) -> None:
    out.paragraph(
        Note(
            "The engineer who signs has reviewed the data, the assumptions and the results of this report, and answers "
            "for what lies outside its scope."
        )
    )
    labels = Note("Name"), Note("Qualification and registration number"), Note("Place and date"), Note("Signature")
    out.add("signature", labels=[out.words.text(label) for label in labels])
