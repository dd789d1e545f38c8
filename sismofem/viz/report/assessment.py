"""What a report says of an assessment, or of a retrofit with the check of its members."""

from collections.abc import Iterator
from typing import Any

from ..._table import Tabulated
from ...design.concrete.assessment.result import Assessment
from ...design.retrofit.result import RetrofitDesign
from ...units import g
from ..charts.assessment import damage, n2_curves, retrofit_drifts
from ..language import Language
from . import blocks
from .blocks import Block, Section
from .inputs import model_tables

Assessed = Assessment | RetrofitDesign
_MOST_MEMBERS = 20


def assessed_parts(words: Language, subject: Assessed, warnings: Block, further: list[Block]) -> dict[str, Any]:
    """The kind, headline, verdict and sections of the page."""
    say, structure = words.say, subject.structure
    retrofit, assessment = (subject, subject.assessment) if isinstance(subject, RetrofitDesign) else (None, subject)
    sections = [
        Section(say("Warnings"), [warnings if warnings["lines"] else blocks.listed(words, [say("There are none.")])])
    ]
    if retrofit is not None:
        sections += _retrofit_sections(words, retrofit)
    if assessment is not None:
        sections += _assessment_sections(words, assessment)
    sections += [
        Section(say("Inputs"), blocks.tables(words, model_tables(structure))),
        Section(say("Further results"), further),
    ]
    said = [*([] if retrofit is None else [retrofit.reason]), *([] if assessment is None else [assessment.verdict])]
    lines = [(say("Not checked"), say("the members, which are elastic"))]
    if assessment is not None:
        lines = [
            (label, "; ".join(words.text(topic.name) for topic in assessment.coverage if topic.checked == checked))
            for label, checked in ((say("Checked"), True), (say("Not checked"), False))
        ]
    failed = not (retrofit.success if retrofit is not None and assessment is None else subject.passed)
    return {
        "kind": say("Seismic assessment") if retrofit is None else say("Retrofit with dampers"),
        "headline": [*_headline(words, retrofit, assessment), (say("Warnings"), str(len(warnings["lines"])), False)],
        "verdict": {"text": " ".join(map(words.text, said)), "failed": failed, "lines": lines},
        "sections": sections,
    }


def _headline(
    words: Language, retrofit: RetrofitDesign | None, assessment: Assessment | None
) -> Iterator[tuple[str, str, bool]]:
    say = words.say
    if retrofit is not None:
        worst = retrofit.drift_ratios.max()
        drifts = say("{worst:.3f} / {target:.3f} %", worst=100 * worst, target=100 * retrofit.target)
        yield say("Worst drift / target"), drifts, worst > retrofit.target
        if retrofit.confirmation is not None:
            met = retrofit.confirmation.met
            yield say("Other records that meet it"), f"{met.sum()} / {len(met)}", not met.all()
        yield say("Devices"), str(len(retrofit.devices)), False
    for name, state in assessment.limit_states.items() if assessment is not None else ():
        figures = say("{at:.3f} / {asked:.3f} g", at=state.capacity / g, asked=state.acceleration / g)
        if state.under_gravity:
            figures = say("fails under gravity alone")
        label = say("{state}: capacity / demand", state=name)
        yield label, "≥ " * (state.first_failure is None) + figures, not state.passed


def _retrofit_sections(words: Language, retrofit: RetrofitDesign) -> list[Section]:
    drifts = [blocks.chart(words, retrofit_drifts, retrofit), *blocks.tables(words, [retrofit.drift_table()])]
    drifts += blocks.tables(words, retrofit.confirmation_tables())
    devices = [retrofit.type_table(), retrofit.device_table()]
    return [
        Section(words.say("Drifts"), drifts),
        Section(words.say("Devices"), blocks.tables(words, devices)),
        Section(words.say("Members to strengthen"), blocks.tables(words, retrofit.failing_tables())),
        Section(words.say("Added forces"), blocks.tables(words, retrofit.force_tables())),
    ]


def _assessment_sections(words: Language, assessment: Assessment) -> list[Section]:
    say = words.say
    states = assessment.limit_states.values()
    site = blocks.tables(words, assessment.site.tables() if isinstance(assessment.site, Tabulated) else [])
    curves = [blocks.chart(words, n2_curves, assessment)] if assessment.pushes else []
    assumed = blocks.listed(words, [*assessment.structure.data.notes, *assessment.assumptions])
    checked = [*assessment.member_tables(_MOST_MEMBERS), *assessment.connection_tables(_MOST_MEMBERS)]
    unmet = [] if assessment.passed else [assessment.verdict.table()]
    return [
        Section(say("Limit states"), blocks.tables(words, [assessment.outcome_table(), *unmet])),
        Section(say("Damage"), [blocks.chart(words, damage, assessment, state) for state in states]),
        Section(say("Members"), blocks.tables(words, checked)),
        Section(say("Demand"), [*site, *curves, *blocks.tables(words, assessment.method_tables())]),
        Section(say("Assumptions"), [assumed, *blocks.tables(words, assessment.scope_tables())]),
    ]
