"""A spectrum from a table of period and acceleration."""

import re

import numpy as np

from ...codes.spectrum import TableSpectrum
from ...errors import FileError, warn
from ..text.files import TEXT_LIMIT, PathLike, read_plain, reading
from ..text.labels import acceleration_units, names_other_quantity, seconds
from ..text.lines import Lines
from ..text.table import parse_table
from .channel import cut_short
from .titles import stated_units, unit_factor


def read_spectrum(path: PathLike, units: str | None = None) -> TableSpectrum:
    """Read a spectrum from two columns of text: the period in s, and the pseudo-acceleration.

    Args:
        path: The file.
        units: Those of the acceleration, as for ``read_record``. They are needed unless the file states them.

    Returns:
        A ``TableSpectrum``.
    """
    with reading(path, TEXT_LIMIT) as file, np.errstate(all="ignore"):
        lines = Lines(read_plain(file))
        table = parse_table(lines)
        if len(table.headings) != 2:
            raise FileError(
                f"line {table.lines[0]} has {len(table.headings)} column(s). Keep two: period, then acceleration."
            )
        order = -1 if acceleration_units(table.headings[0]) and not acceleration_units(table.headings[1]) else 1
        first, second = table.headings[::order]
        if re.search(r"hz|fre[qc]", first, re.I) or seconds(first) not in (None, 1) or acceleration_units(first):
            raise FileError(f"its first column is {first!r}. Give periods in seconds there.")
        if names_other_quantity(second):
            raise FileError(f"its second column is {second!r}. Give pseudo-accelerations there.")
        periods, values = table.values.T[::order]
        for k in np.flatnonzero((np.diff(periods, prepend=-1) <= 0) | (periods < 0) | (values < 0))[:1]:
            raise FileError(
                f"line {table.lines[k]} has a period of {periods[k]:g} and an acceleration of {values[k]:g}. "
                "Give periods that rise, and no negative value."
            )
        own, above = acceleration_units(second), stated_units(table.titles)
        if own and above and own != above:
            raise FileError(f"its title gives the units as {above} and its heading as {own}. Correct one of them.")
        factor, notes = unit_factor(own or above, units, table.titles, float(values.max()))
        notes += cut_short(file.name, lines)
        spectrum = TableSpectrum(periods, values * factor)
    for note in notes:
        warn(note)
    return spectrum
