"""Reading an accelerogram, whatever its format."""

import re
from decimal import Decimal
from math import isclose

import numpy as np

from ..._checks import positive
from ...errors import FileError, Note, warn
from ...motions.record import Record
from ...units import g
from ..text.files import TEXT_LIMIT, PathLike, read_plain, reading
from ..text.labels import to_si
from ..text.lines import Lines
from .channel import Channel, cut_short
from .choice import pick
from .columns import columns, rows
from .formats import FORMATS
from .times import resampled
from .titles import step_notes, unit_factor

_STRONGEST = 5 * g  # above any ground motion on record
_ROUNDING = 0.05  # how far a header's figure can be off through having too few digits


def read_record(
    path: PathLike, units: str | None = None, dt: float | None = None, channel: int | str | None = None
) -> Record:
    """Read an accelerogram from an agency's file or from plain text. The content tells which it is.

    The formats are PEER AT2, ESM, ITACA, ESD, AFAD, ASA, GeoNet, SMC, CSMIP, COSMOS and K-NET.

    Args:
        path: The file, of up to 50 MB.
        units: "g", "m/s2", "cm/s2", "gal", "mm/s2", "in/s2", "ft/s2", "mg" or "%g". They are needed if the file does
            not state them, and must agree with it if it does.
        dt: The time step in s, on the same terms. Uneven times are resampled, at this step if it is given.
        channel: One of several series, by its number from 1 or by a name such as "NS". None reads the first, with a
            warning. "rows" reads plain text that has several samples to a line.

    Returns:
        A ``Record``.
    """
    dt = None if dt is None else positive("dt", dt)
    if units is not None:
        to_si(None, units)
    # Damage can make any number huge; Record refuses what is not finite.
    with reading(path, TEXT_LIMIT) as file, np.errstate(all="ignore"):
        lines = Lines(read_plain(file))
        channels = next((found for form in FORMATS if (found := list(form.read(lines)))), None)
        if channel == "rows":
            channels, channel = channels or rows(lines), None
        channels = channels or columns(lines, chosen=channel is not None)
        series, notes = pick(channels, channel, file.name)
        notes += [*series.notes, *_against_header(series, file.name), *cut_short(file.name, lines)]
        name = f"{file.name}, {series.label}" if len(channels) > 1 and series.label else file.name
        record = _record(series, units, dt, file.name, notes)
    if record.pga > _STRONGEST:
        notes.append(Note("{file} peaks at {peak:.3g} g; check its units.", file=file.name, peak=record.pga / g))
    return Record(record.acceleration, record.dt, name, map(warn, notes))


def _record(series: Channel, units: str | None, dt: float | None, file: str, notes: list[Note]) -> Record:
    """In m/s² at a constant step. Adds its doubts to ``notes``."""
    if not (dt or series.dt or series.times is not None or units or series.units):
        raise FileError(
            "it states neither its units nor its time step in a way that is understood. "
            'Pass units="g", "m/s2" or "cm/s2", and dt in seconds, as its source gives them.'
        )
    factor, doubts = unit_factor(series.units, units, series.remarks, float(np.abs(series.values).max(initial=0)))
    notes += doubts
    if series.times is not None:
        values, step, note = resampled(series.times, series.values, dt)
        notes.append(note)
        return Record(values * factor, step)
    step, doubts = _time_step(series, dt, file)
    notes += doubts
    return Record(series.values * factor, step)


def _time_step(series: Channel, given: float | None, file: str) -> tuple[float, list[Note]]:
    stated = series.dt
    if stated is None:
        if given is None:
            raise FileError("it does not state one time step in seconds. Pass dt, as its source gives it.")
        return given, step_notes(given, series.remarks)
    if given is None or isclose(given, stated, rel_tol=1e-4):
        return given or stated, []
    if not isclose(given, stated, rel_tol=_ROUNDING):
        raise FileError(
            f"the file gives a time step of {stated:g} s, but dt={given:g} was passed. Leave dt out; "
            "to change the time scale on purpose, use Record(record.acceleration, dt)."
        )
    template = "{file} gives a time step of {stated:g} s; dt={given:g} overrides it."
    return given, [Note(template, file=file, stated=stated, given=given)]


def _against_header(series: Channel, file: str) -> list[Note]:
    """Notes if the samples do not have the peak and the duration that the header gives."""
    notes, values = [], series.values
    if series.peak is not None and len(values):
        printed = Decimal(re.sub("[dD]", "e", series.peak).replace(",", "."))
        stated, last_digit = abs(float(printed)), float(f"1e{printed.as_tuple().exponent}")
        # A raw record's peak may have been taken after removing its offset.
        peaks = float(np.abs(values).max()), float(np.abs(values - values.mean()).max())
        if stated and not any(isclose(peak, stated, rel_tol=0.02, abs_tol=last_digit) for peak in peaks):
            template = "{file} gives a peak of {stated:g}, but its samples reach {peak:g}; it was scaled or edited."
            notes.append(Note(template, file=file, stated=stated, peak=peaks[0]))
    if series.duration and series.duration > 0 and series.dt:
        span = len(values) * series.dt
        if not isclose(span, series.duration, rel_tol=_ROUNDING, abs_tol=2 * series.dt):
            template = "{file} gives a duration of {stated:g} s, but its samples span {span:g} s; check its time step."
            notes.append(Note(template, file=file, stated=series.duration, span=span))
    return notes
