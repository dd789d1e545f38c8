"""A code analysis on one screen of a terminal, whatever the size of the building."""

from collections.abc import Iterable, Sequence
from textwrap import wrap

from ..._notes.cautions import Caution, ranked
from ..._notes.spelling import printable
from ..._table import WIDTH as WIDTH
from ..._table import Table
from ..coverage import Topic

HEIGHT = 38  # A command has two more lines to add.
_CELL = 32


def _clipped(text: str, width: int) -> str:
    text, dots = printable(text), printable("…")
    return text if len(text) <= width else text[: width - len(dots)] + dots


def line(text: str, width: int = WIDTH) -> str:
    """The user's own names may be long, or hold line breaks."""
    return _clipped(" ".join(text.split()), width)


def table_lines(table: Table, cell: int = _CELL) -> list[str]:
    """Without its title or notes, and with the units beside the names."""
    columns = [column._replace(name=column.heading, unit="") for column in table.columns]
    rows = ([line(value, cell) if isinstance(value, str) else value for value in row] for row in table.rows)
    return [_clipped(text, WIDTH) for text in Table("", columns, rows)._lines(room=None)]


def warning_lines(notes: Iterable[str], room: int) -> list[str]:
    """In at most ``room`` lines, of which there is one at least: the least grave are cut short first, then counted."""
    cautions = ranked(notes)
    wrapped = [wrap(printable(f"Warning: {caution}"), WIDTH, subsequent_indent="  ") for caution in cautions]
    if sum(map(len, wrapped)) <= max(room, 1):
        return [text for lines in wrapped for text in lines]
    shown, lines = wrapped[: max(room - 1, 0)], []
    spare = room - 1 - len(shown)
    for caution, whole in zip(cautions, shown, strict=False):
        fits = len(whole) - 1 <= spare
        lines += whole if fits else [_cut_short(caution)]
        spare -= (len(whole) - 1) * fits
    return [*lines, f"Warnings: {len(wrapped)} in all. The report and .warnings have each in full."]


def _cut_short(caution: Caution) -> str:
    """On one line, which still ends with its meaning."""
    meaning = caution.removeprefix(caution.note)
    return line(f"Warning: {caution.note}", WIDTH - len(meaning)) + meaning


def coverage_lines(topics: Sequence[Topic]) -> list[str]:
    lines = []
    for label, checked in (("Checked", True), ("Not checked", False)):
        names = "; ".join(topic.name for topic in topics if topic.checked == checked)
        lines += wrap(f"{label}: {names}.", WIDTH, subsequent_indent="  ")
    return lines


def screen(above: Sequence[Sequence[str]], notes: Iterable[str], below: Sequence[str], height: int = HEIGHT) -> str:
    """Paragraphs, then as much of the warnings as there is room for, then the closing lines."""
    warnings = warning_lines(notes, height - sum(len(lines) + 1 for lines in above) - len(below) - 1)
    return printable("\n\n".join("\n".join(lines) for lines in (*above, warnings, below) if lines))
