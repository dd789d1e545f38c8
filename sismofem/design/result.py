"""A designed building: its bars, checks, schedules and quantities."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from textwrap import wrap
from typing import Any, Literal

import numpy as np

from .._checks import between, choice, identifier, listing
from .._plotting import Language, checked_plot
from .._table import Column, FilePath, Table, Tabulated, save_tables
from .._types import Floats
from ..codes.clause import DESIGN
from ..codes.scope import ALL_DESIGNED
from ..codes.verdict.check import Check
from ..codes.verdict.verdict import NOT_MET, OPEN, Entry, Finding, Verdict, judge, passes
from ..errors import InputError, Note
from ..fem.model.model import Model
from ..materials.detailing import Detailing
from ..seismic.coverage import Topic
from ..seismic.output.screen import WIDTH, line, screen, table_lines
from ..units import MPa
from .basis.job import Job
from .basis.layout import Layout
from .basis.part import Drawing, Omission, Part
from .basis.quantities import Quantities
from .check_tables import SOURCES, Failure, check_table, failure_table, governing_tables, omission_table

_FAILURES_SHOWN, _FAILURES_ON_SCREEN = 12, 6
_FCM_OVER_FCK, _FYM_OVER_FYK = 8 * MPa, 1.15


class Design(Tabulated):
    """The bars of a building, with their checks, schedules and cost. ``sf.concrete.design`` returns it.

    Attributes:
        passed: Whether every clause on the strength, stability and ductility of the concrete is met, with none open.
            The limit on drift counts only in ``analysis.passed``.
        verdict: The ``Verdict``, clause by clause.
        failures: Each ``Failure`` that no bars can mend, with advice.
        not_designed: An ``Omission`` for each thing that is left to the engineer.
        utilisation: (frames,): demand over capacity in the member's worst check of strength, or in any that it fails.
            It is NaN where a frame is not designed.
        quantities: The ``Quantities``, with the cost.
        coverage: Each ``Topic``, and whether the analysis or the design checks it.
        ductility: The class that was used: "DCL", "DCM" or "DCH".
        profile: The national choices, whose ``name`` is "Spain" or "EN".
        assumptions: The sentences on the method that the report prints.
        analysis: The ``SeismicAnalysis`` that it was designed for.
        model: A copy of the ``Model`` that was analysed.
    """

    def __init__(self, job: Job, parts: list[Part], not_designed: list[Omission], quantities: Quantities) -> None:
        self.analysis, self.structure, self.settings = job.analysis, job.structure, job.settings
        self.profile, self._job = job.profile, job
        self.ductility = job.settings.ductility
        self._parts, self.not_designed, self.quantities = parts, not_designed, quantities
        self.assumptions = tuple(dict.fromkeys(note for part in parts for note in part.assumptions))
        self.warnings: tuple[Note, ...] = ()

    @property
    def model(self) -> Model:
        """A copy of the model that was analysed."""
        model = Model()
        model._data = self.structure.data.snapshot()
        return model

    @cached_property
    def failures(self) -> list[Failure]:
        ledgers = (part.ledger for part in self._parts)
        return [Failure(check, each.advice.get(member)) for each in ledgers for member, check in each.worst(True)]

    @cached_property
    def _failing_members(self) -> set[str]:
        """Their names. The first part judges the building as a whole, and the analysis its storeys."""
        ledgers = (part.ledger for part in self._parts[1:])
        return {check.member for ledger in ledgers for _, check in ledger.worst(True)}

    @cached_property
    def _entries(self) -> list[Entry]:
        findings = [finding for part in self._parts for finding in part.ledger.findings()]
        findings += [finding for finding in self.analysis._findings if DESIGN in finding.clause.stages]
        findings += [
            Finding.left_open(ALL_DESIGNED, each.reason, [each.name]) for each in self.not_designed if each.blocks
        ]
        if any(len(part.ledger) for part in self._parts[1:]):
            findings.append(Finding(ALL_DESIGNED, checks=1))
        else:
            findings.append(Finding.left_open(ALL_DESIGNED, Note("The model has no concrete member to design.")))
        return judge(DESIGN, self._job.features, findings, self.profile)

    @property
    def passed(self) -> bool:
        """Whether every clause on the strength, stability and ductility of the concrete is met, with none open."""
        return passes(self._entries)

    @property
    def verdict(self) -> Verdict:
        """A sentence, whose ``entries`` give the outcome of each clause, and ``open`` those that are unchecked."""
        entries = self._entries
        states = Counter(entry.state for entry in entries)
        made = sum(len(part.ledger) for part in self._parts)
        if self._failing_members:
            text = Note(
                "Design NOT MET. Members that fail: {n}. Checks: {made}. Open clauses: {open}.",
                n=len(self._failing_members),
                made=made,
                open=states[OPEN],
            )
        elif states[NOT_MET]:
            text = Note(
                "Design NOT MET. Clauses that fail: {n}. Checks: {made}. Open clauses: {open}.",
                n=states[NOT_MET],
                made=made,
                open=states[OPEN],
            )
        elif self.passed:
            text = Note("The design meets its {made} checks, and no clause is open.", made=made)
        else:
            text = Note(
                "Design INCOMPLETE: its {made} checks are met. Open clauses: {open}.", made=made, open=states[OPEN]
            )
        if not self.analysis.passed:
            text = Note("{text} The analysis does not pass.", text=text)
        return Verdict(text.template, **text.fields).with_entries(entries)

    @property
    def coverage(self) -> list[Topic]:
        """What the analysis and the design check between them, and what they leave out."""
        covered, remark = {name for part in self._parts for name in part.covers}, Note("See the design.")
        topics = self.analysis.coverage
        return [Topic(topic.name, True, remark) if topic.name in covered else topic for topic in topics]

    @cached_property
    def _by_frame(self) -> dict[int, list[tuple[Part, int]]]:
        found: dict[int, list[tuple[Part, int]]] = {}
        for part in self._parts:
            for n, member in enumerate(part.ledger.members):
                for frame in member.frames:
                    found.setdefault(frame, []).append((part, n))
        return found

    def _members(self, member: int | str) -> list[tuple[Part, int]]:
        if isinstance(member, str):
            named = [(each.name, part, n) for part in self._parts for n, each in enumerate(part.ledger.members)]
            choice("member", member, dict.fromkeys(name for name, *_ in named))
            return [(part, n) for name, part, n in named if name == member]
        frame = identifier("frame", member, len(self.structure.frames))
        if frame not in self._by_frame:
            reason = next((each.reason for each in self.not_designed if frame in each.frames), "")
            raise InputError(f"{self.structure.name_of('frame', frame)} is not designed. {reason}")
        return self._by_frame[frame]

    def detailing(self, frame: int, at: float = 0.0, mean: bool = False) -> Detailing:
        """Find the bars and stirrups at one section of a frame, in its own axes.

        Args:
            frame: The frame's id.
            at: The section, as a fraction of the length from node i.
            mean: False gives the cage the fck and fyk to specify. True gives it those to expect: fck + 8 MPa and
                1.15·fyk.

        Returns:
            A ``Detailing``, without the extra stirrups of laps and hangers.
        """
        frame = identifier("frame", frame, len(self.structure.frames))
        at = between("detailing: at, a fraction of the length,", at, 0, 1)
        for part, member in self._members(frame):
            if (cage := part.detailing(member, frame, at)) is not None:
                grade = self._job.grade(self.structure.data.frames[frame].material)
                fc, fy = grade.fck + _FCM_OVER_FCK, grade.fyk * _FYM_OVER_FYK
                return cage.replace(fc=fc, fy=fy, fy_hoop=fy, fu=None) if mean else cage
        raise InputError(f"{self.structure.name_of('frame', frame)} has no cage of its own; see the schedules.")

    def checks(self, member: int | str | None = None) -> list[Check]:
        """List the checks that were made.

        Args:
            member: A member's name, such as "B1, storey 1", or the id of one of its frames. None means every member.

        Returns:
            A list of ``Check``.
        """
        if member is None:
            return [check for part in self._parts for check in part.ledger.checks()]
        return [check for part, n in self._members(member) for check in part.ledger.checks(n)]

    def working(self, member: int | str) -> list[Table]:
        """Set out the sizes, forces, bars and checks of one member.

        Args:
            member: Its name, or the id of one of its frames.

        Returns:
            A list of ``Table``.
        """
        found = self._members(member)
        title = Note("Checks of {name}", name=found[0][0].ledger.members[found[0][1]].name)
        checks = check_table(title, self.checks(member))
        advice = dict.fromkeys(part.ledger.advice[n] for part, n in found if n in part.ledger.advice)
        own = Table(title, checks.columns[1:], (row[1:] for row in checks.rows), advice)
        return [*(table for part, n in found for table in part.working(n)), own]

    def _drawings(self, member: int | str | None = None) -> Iterator[Drawing]:
        for part, n in [(part, None) for part in self._parts] if member is None else self._members(member):
            yield from part.drawings(n)

    def _layouts(self) -> list[Layout]:
        return [layout for part in self._parts for layout in part.layouts()]

    @cached_property
    def utilisation(self) -> Floats:
        """(frames,): demand over capacity in the member's worst check of strength; NaN where it is not designed."""
        values = np.full(len(self.structure.frames), np.nan)
        for part in self._parts:
            for member, use in zip(part.ledger.members, part.ledger.utilisation, strict=True):
                values[list(member.frames)] = np.fmax(values[list(member.frames)], use)
        return values

    @cached_property
    def _schedules(self) -> list[Table]:
        return [table for part in self._parts for table in part.schedules()]

    def schedules(self) -> list[Table]:
        """Return the schedules of the bars, as a list of ``Table``."""
        return list(self._schedules)

    def _overview(self) -> Table:
        columns = [Column("Part"), Column("Members"), Column("Checks"), Column("Failing")]
        rows = (
            (part.title, len(own.members), len(own), int(own.failing.sum()), own.utilisation.max())
            for part in self._parts[1:]
            if (own := part.ledger).members
        )
        fck, fyk = self.settings.fck / MPa, self.settings.fyk / MPa
        title = Note("Design in class {name}, C{fck:g}, B{fyk:g}", name=self.ductility, fck=fck, fyk=fyk)
        return Table(title, [*columns, Column("Utilisation", "", ".2f")], rows, [self.verdict, *self._advisories()])

    def _advisories(self) -> list[Note]:
        """A sentence for each advisory rule that is missed, with the members that miss it."""
        missed: dict[str, list[str]] = {}
        for part in self._parts:
            for batch in part.ledger.batches:
                for member in batch.member[batch.missed & ~batch.failed]:
                    missed.setdefault(batch.rule.name, []).append(part.ledger.members[member].name)
        return [
            Note(
                "An advisory rule is missed in places: {rule} ({members}). This does not prevent a pass.",
                rule=rule,
                members=listing(dict.fromkeys(names), 3),
            )
            for rule, names in missed.items()
        ]

    def _summary(self) -> list[Table]:
        tables = [
            failure_table(self.failures, _FAILURES_SHOWN),
            self.verdict.table(),
            omission_table(self.not_designed),
            *self.quantities._summary(),
        ]
        return [self._overview(), *filter(len, tables)]

    def _screen(self) -> str:
        """For a terminal, after the analysis."""
        overview = self._overview()
        (costs,) = self.quantities._summary()
        verdict = self.verdict
        open_lines = []
        for entry in verdict.open[:_FAILURES_ON_SCREEN]:
            open_lines += wrap(_open_line(entry), WIDTH, max_lines=2)
        blocks = [
            [overview.title, *table_lines(overview)],
            [*table_lines(costs), *costs.notes],
            self._failures_on_screen(),
            open_lines,
        ]
        omitted = "; ".join(each.name for each in self.not_designed)
        not_designed = wrap(f"Not designed: {omitted}.", WIDTH, max_lines=3)
        advisory_notes = overview.notes[1:]
        return screen(blocks, self.warnings, [*not_designed, *advisory_notes, verdict])

    def _failures_on_screen(self) -> list[str]:
        failures = failure_table(self.failures, _FAILURES_ON_SCREEN)
        if not len(failures):
            return []
        member, rule, utilisation, remedy = 0, 2, 6, -1
        columns = [failures.columns[n] for n in (member, rule, utilisation, remedy)]
        rows = ((line(row[member], 20), line(row[rule], 34), row[utilisation], row[remedy]) for row in failures.rows)
        return [*table_lines(Table("", columns, rows), cell=49), *failures.notes]

    def tables(self) -> list[Table]:
        """Return the verdict, the schedules, the quantities and the worst checks, as a list of ``Table``."""
        assumed = Table("Assumptions", [Column("Assumption")], ([note] for note in (*self.assumptions, SOURCES)))
        tables = [
            failure_table(self.failures),
            self.verdict.table(),
            omission_table(self.not_designed),
            *self.schedules(),
            *self.quantities.tables(),
        ]
        return [self._overview(), *filter(len, tables), *governing_tables(self._parts), assumed]

    def save_checks(self, path: FilePath, language: Language = "en") -> None:
        """Write every check to a file. ``save`` writes only the worst.

        Args:
            path: A .xlsx or .csv file.
            language: That of the tables, "en" or "es".
        """
        parts = (part for part in self._parts if len(part.ledger))
        save_tables(
            (check_table(part.title, part.ledger.checks(), [SOURCES]) for part in parts), path, self.warnings, language
        )

    @checked_plot({"utilisation": "storey", "sections": "member", "layout": "storey"})
    def plot(
        self,
        kind: Literal["utilisation", "sections", "layout"] = "utilisation",
        *,
        storey: int | str | None = None,
        member: int | str | None = None,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Draw a plan or the sections of the design.

        Args:
            kind: "utilisation" for a plan coloured by it, "sections" for the cages, or "layout" for a plan of a slab's
                bars or of the foundations.
            storey: The number or the name of a plan's storey. A layout also takes "foundations" and "raft". With None,
                the utilisation is that of the lowest storey above ground, and the layout is the first one.
            member: The name or a frame of the member whose sections are drawn. None draws those of all.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from .. import viz

        chart = viz.Chart(language)
        if kind == "sections":
            viz.sections(chart, list(self._drawings(member)))
        elif kind == "layout":
            layouts = {name: layout for layout in self._layouts()[::-1] for name in layout.storeys}
            if not layouts:
                raise InputError("plot: no slab or foundation was designed, so there is no layout to draw.")
            name = list(layouts)[-1] if storey is None else choice("storey with a layout", str(storey), layouts)
            viz.layout_plan(chart, self.structure, layouts[name])
        else:
            viz.utilisation_plan(chart, self, storey)
        return chart.deliver(title, path, show)


def _open_line(entry: Entry) -> str:
    members = f" ({listing(entry.members, 2)})" if entry.members else ""
    return f"Open: {entry.clause or entry.title}{members}. {entry.reason}"
