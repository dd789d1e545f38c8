"""What a report is of: a result, and those that it rests on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...codes.profile import Profile
from ...codes.verdict.verdict import Entry, Verdict
from ...design.result import Design
from ...errors import InputError, Note
from ...fem.structure import Structure
from ...seismic.result import SeismicAnalysis
from ...solvers.linear.modes import Modes
from ..language import Language
from ..plans import Sheet, sheets
from .places import Places

if TYPE_CHECKING:
    from ...design.concrete.assessment.result import Assessment
    from ...design.retrofit.result import RetrofitDesign


@dataclass(frozen=True, eq=False)
class Subject:
    words: Language
    kind: Note
    structure: Structure
    modes: Modes | None = None
    analysis: SeismicAnalysis | None = None
    design: Design | None = None
    assessment: Assessment | None = None
    retrofit: RetrofitDesign | None = None

    @classmethod
    def of(cls, result: Any, words: Language) -> Subject:
        if isinstance(result, SeismicAnalysis):
            return cls(words, Note("Seismic analysis"), result.structure, result.modes, result)
        if isinstance(result, Modes):
            return cls(words, Note("Modal analysis"), result.structure, result)

        if isinstance(result, Design):
            analysis = result.analysis
            return cls(words, Note("Seismic design"), result.structure, analysis.modes, analysis, result)

        # These are slow to import, and whoever has such a result has imported its kind already.
        from ...design.concrete.assessment.result import Assessment
        from ...design.retrofit.result import RetrofitDesign

        if isinstance(result, Assessment):
            return cls(words, Note("Seismic assessment"), result.structure, assessment=result)
        if isinstance(result, RetrofitDesign):
            return cls(
                words, Note("Retrofit with dampers"), result.structure, assessment=result.assessment, retrofit=result
            )
        raise InputError(
            "write_report needs the result of seismic_analysis, modal or ritz, or of concrete.design, assess or "
            f"design_retrofit, not a {type(result).__name__}."
        )

    @cached_property
    def places(self) -> Places:
        return Places(self.structure)

    @cached_property
    def sheets(self) -> list[Sheet]:
        results = self.design, self.retrofit, self.assessment, self.structure
        return sheets(next(result for result in results if result is not None), self.words)

    @property
    def site(self) -> Any:
        if self.analysis is not None:
            return self.analysis.site
        return None if self.assessment is None else self.assessment.site

    @property
    def _judged(self) -> list[Design | SeismicAnalysis | Assessment]:
        return [result for result in (self.design, self.analysis, self.assessment) if result is not None]

    @property
    def profile(self) -> Profile | None:
        return next((result.profile for result in self._judged), None)

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """A design's comes before that of its analysis."""
        return [result.verdict for result in self._judged]

    @cached_property
    def entries(self) -> list[Entry]:
        """The outcome of each clause, in all the verdicts."""
        return list(dict.fromkeys(entry for verdict in self.verdicts for entry in verdict.entries))

    @property
    def passed(self) -> bool:
        """A retrofit of an elastic model is judged by its drifts alone."""
        if self.retrofit is not None:
            return self.retrofit.success if self.assessment is None else self.retrofit.passed
        return all(result.passed for result in self._judged)

    @property
    def warnings(self) -> list[str]:
        """Read them last, since reading some results adds to them."""
        results = self.retrofit, self.analysis, self.assessment, self.modes
        main = next(result for result in results if result is not None)
        return [*main.warnings, *(() if self.design is None else self.design.warnings)]
