"""Plans and sections."""

from ...errors import Note
from .blocks import Chapter
from .subject import Subject

_HEADINGS = {
    "foundations": Note("Foundations"),
    "layout": Note("Floor plans"),
    "dampers": Note("Dampers"),
    "loads": Note("Loads"),
    "utilisation": Note("Utilisation"),
    "slab bars": Note("Bars of the slabs"),
    "sections": Note("Sections"),
}


def typical_plan(out: Chapter, subject: Subject) -> None:
    """One from half way up."""
    layouts = [sheet for sheet in subject.sheets if sheet.kind == "layout"]
    out.sheets(layouts[len(layouts) // 2 :][:1])


def first_of(out: Chapter, subject: Subject, kind: str) -> None:
    """The lowest of its kind. The annex has them all."""
    out.sheets([sheet for sheet in subject.sheets if sheet.kind == kind][:1])


def plans(out: Chapter, subject: Subject) -> None:
    for kind in dict.fromkeys(sheet.kind for sheet in subject.sheets):
        out.heading(_HEADINGS.get(kind, Note("Drawings")))
        out.sheets(sheet for sheet in subject.sheets if sheet.kind == kind)
