"""All the plans and sections of a result, as SVG."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from ..._checks import choice
from ..._workers import Call, results, soon
from ...design.basis.layout import Layout
from ...design.basis.part import Drawing
from ...design.result import Design
from ...fem.structure import Structure, freeze
from ..language import Language
from ..paper.picture import Picture, numbered, paged
from ..paper.svg import Sheet, svg_of
from .floor_plans import FloorPlans, utilisations
from .layouts import layout_pictures
from .sections import section_pictures
from .setting_out import Grid

KINDS = ("foundations", "layout", "loads", "utilisation", "slab bars", "sections", "dampers")


def sheets(subject: Any, language: str | Language = "en", kinds: Collection[str] = KINDS) -> list[Sheet]:
    """Of a model, an analysis, a design, an assessment or a retrofit. Storeys that are alike are drawn once."""
    words = _words(language)
    for kind in kinds:
        choice("kind of sheet", kind, KINDS)
    plans = FloorPlans(words, _structure_of(subject))
    design = subject if isinstance(subject, Design) else None
    calls = [] if design is None else list(_of_parts(words, plans.grid, design, kinds))
    found: list[Sheet] = []
    if len(plans.structure.floors):
        if "layout" in kinds:
            found += _sheets("layout", plans.layouts(plans.drawn, design))
        if "loads" in kinds:
            found += _sheets("loads", plans.loads())
        if "utilisation" in kinds and design is not None:
            found += _sheets("utilisation", plans.utilisation(utilisations(design)))
        if "dampers" in kinds and hasattr(subject, "devices"):
            found += _sheets("dampers", plans.dampers(subject.devices))
    found += [sheet for own in results(calls) for sheet in own]
    return sorted(found, key=lambda sheet: KINDS.index(sheet.kind))


def section_sheets(design: Design, member: int | str, language: str | Language = "en") -> list[Sheet]:
    """The sections of one member, given by its name or by one of its frames."""
    words = _words(language)
    return _section_sheets(words.code, list(design._drawings(member)), words.say("Sections"))


def _words(language: str | Language) -> Language:
    return language if isinstance(language, Language) else Language(language)


def _structure_of(subject: Any) -> Structure:
    holder = getattr(subject, "modes", subject)
    return freeze(getattr(subject, "structure", None) or getattr(holder, "structure", subject))


def _sheets(kind: str, pictures: Iterable[Picture]) -> list[Sheet]:
    return [Sheet(kind, picture.title, svg_of(picture)) for picture in pictures]


def _of_parts(words: Language, grid: Grid, design: Design, kinds: Collection[str]) -> Iterator[Call]:
    """These are drawn from plain data, so a second process can share them."""
    for part in design._parts:
        for layout in part.layouts() if {"foundations", "slab bars"} & set(kinds) else ():
            kind = "foundations" if layout.is_foundation else "slab bars"
            if kind in kinds:
                yield soon(_layout_sheets, words.code, grid, layout, kind)
    for part in design._parts if "sections" in kinds else ():
        if drawings := list(part.drawings()):
            yield soon(_section_sheets, words.code, drawings, f"{words.say('Sections')}: {words.text(part.title)}")


def _layout_sheets(language: str, grid: Grid, layout: Layout, kind: str) -> list[Sheet]:
    return _sheets(kind, layout_pictures(Language(language), grid, layout))


def _section_sheets(language: str, drawings: Sequence[Drawing], title: str) -> list[Sheet]:
    words = Language(language)
    return _sheets("sections", numbered(words, title, paged(section_pictures(words, drawings))))
