"""The outcome of designing one kind of part."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..._table import Table
from ..._types import Floats
from ...codes.verdict.ledger import Ledger
from ...errors import Note
from ...materials.detailing import Detailing
from .layout import Layout
from .quantities import Item

Line = Sequence[Sequence[float]] | Floats  # points (y, z)


class Drawing(NamedTuple):
    """A section, with y across the page and z up it."""

    title: str
    outline: Line
    bars: Sequence[Sequence[float]]  # y, z, diameter
    hoops: Sequence[Line] = ()
    caption: Sequence[str] = ()  # lines of text


class Omission(NamedTuple):
    """Something that is not designed.

    Attributes:
        name: What it is.
        reason: Why it is left out.
        frames, shells: The ids of its elements.
        blocks: Whether it prevents a pass, as concrete that the model relies on does.
    """

    name: str
    reason: Note
    frames: tuple[int, ...] = ()
    shells: tuple[int, ...] = ()
    blocks: bool = True


class Part:
    """Beams, walls, footings and so on. A kind fills these in, and overrides the methods that apply to it."""

    def __init__(self, title: Note, ledger: Ledger | None = None) -> None:
        self.title, self.ledger = title, Ledger() if ledger is None else ledger
        self.items: list[Item] = []
        self.omissions: list[Omission] = []
        self.assumptions: list[Note] = []
        self.warnings: list[Note] = []  # ``design`` raises them
        self.uncosted: list[Note] = []  # what it should count in the quantities, and cannot
        self.covers: tuple[str, ...] = ()  # the subjects that the analysis lists as not checked, and this checks

    def schedules(self) -> Iterable[Table]:
        """What is to be built, for the report and the spreadsheet."""
        return ()

    def drawings(self, member: int | None = None) -> Iterable[Drawing]:
        """One for each different section, or those of one member of the ledger."""
        return ()

    def marks(self) -> dict[int, str]:
        """By frame: the mark that the schedule gives its member."""
        return {}

    def layouts(self) -> Iterable[Layout]:
        """Labelled plans, for what a section cannot show."""
        return ()

    def working(self, member: int) -> Iterable[Table]:
        """The forces and intermediate figures of one member. Its checks are added from the ledger."""
        return ()

    def detailing(self, member: int, frame: int, at: float) -> Detailing | None:
        """The bars at a fraction ``at`` of one of the member's frames, in that frame's axes, with fck and fyk."""
        return None

    def upright_bars(self, member: int) -> list[float]:
        """The diameter of each vertical bar of a member that is made of shells, and so has no ``detailing``."""
        return []


def taken(parts: Iterable[Part], elements: str) -> set[int]:
    """The "frames" or "shells" that these parts have designed, or listed as omitted."""
    return {n for part in parts for each in (*part.ledger.members, *part.omissions) for n in getattr(each, elements)}
