"""All the plans and sections of a result, as SVG."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

from ..._checks import choice
from ...design.basis.part import Drawing
from ...design.result import Design
from ...design.retrofit.result import RetrofitDesign
from ...fem.structure import Structure, freeze
from ..language import Language
from ..paper.picture import Picture, paged
from ..paper.svg import Sheet, svg_of
from .floor_plans import FloorPlans, utilisations
from .layouts import layout_pictures
from .sections import section_pictures

KINDS = ("foundations", "layout", "loads", "utilisation", "slab bars", "sections", "dampers")


def sheets(subject: Any, language: str | Language = "en", kinds: Collection[str] = KINDS) -> list[Sheet]:
    """Of a model, an analysis, a design, an assessment or a retrofit. Storeys that are alike are drawn once."""
    words = _words(language)
    for kind in kinds:
        choice("kind of sheet", kind, KINDS)
    plans = FloorPlans(words, _structure_of(subject))
    design = subject if isinstance(subject, Design) else None
    makers: dict[str, Callable[[], Iterable[Picture]]] = {}
    if len(plans.structure.floors):
        makers["layout"] = lambda: plans.layouts(plans.drawn, design)
        makers["loads"] = plans.loads
        if design is not None:
            makers["utilisation"] = lambda: plans.utilisation(utilisations(design))
        if isinstance(subject, RetrofitDesign):
            makers["dampers"] = lambda: plans.dampers(subject)
    if design is not None:
        layouts = design._layouts() if {"foundations", "slab bars"} & set(kinds) else []

        def of_layouts(below_ground: bool) -> Iterator[Picture]:
            for layout in layouts:
                if layout.is_foundation == below_ground:
                    yield from layout_pictures(words, plans.grid, layout)

        makers["foundations"] = lambda: of_layouts(below_ground=True)
        makers["slab bars"] = lambda: of_layouts(below_ground=False)
        makers["sections"] = lambda: _sections_by_part(words, design)
    wanted = [kind for kind in KINDS if kind in kinds and kind in makers]
    return [Sheet(kind, picture.title, svg_of(picture)) for kind in wanted for picture in makers[kind]()]


def section_sheets(design: Design, member: int | str, language: str | Language = "en") -> list[Sheet]:
    """The sections of one member, given by its name or by one of its frames."""
    words = _words(language)
    pages = _section_pages(words, design._drawings(member), words.say("Sections"))
    return [Sheet("sections", page.title, svg_of(page)) for page in pages]


def _words(language: str | Language) -> Language:
    return language if isinstance(language, Language) else Language(language)


def _structure_of(subject: Any) -> Structure:
    holder = getattr(subject, "modes", subject)
    return freeze(getattr(subject, "structure", None) or getattr(holder, "structure", subject))


def _sections_by_part(words: Language, design: Design) -> Iterator[Picture]:
    for part in design._parts:
        yield from _section_pages(words, part.drawings(), f"{words.say('Sections')}: {words.text(part.title)}")


def _section_pages(words: Language, drawings: Iterable[Drawing], title: str) -> list[Picture]:
    pages = paged(section_pictures(words, drawings))
    for number, page in enumerate(pages, 1):
        part = words.say("{title} (part {number} of {count})", title=title, number=number, count=len(pages))
        page.title = part if pages[1:] else title
    return pages
