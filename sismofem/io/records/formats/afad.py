"""The text format of Türkiye's national network (AFAD): a header, then a column in gal for each component."""

import re
from collections.abc import Iterator

from ...text.lines import Lines
from ...text.numbers import NUMBER, read_values
from ..channel import Channel, Header, counted

_COMPONENT = r"[NSEWUD]-[NSEWUD]|[+-]?[LTV]"


def read(lines: Lines) -> Iterator[Channel]:
    if not lines.find(r"^\s*STRONG GROUND MOTION RECORDS OF T|^\s*RAW PGA VALUES", 0, 40):
        return
    end, _ = Header(lines, 0, 60).line(rf"^(\s*(?:{_COMPONENT})\b)+\s*$", "the line that names the components")
    header = Header(lines, 0, end)
    names = lines[end].split()
    line, count = header.positive(r"(?:NUMBER|NO\.?) OF DATA\s*:", "the number of data")
    _, step = header.positive(r"SAMPL\w+ INTERVAL[^:]*:", "the sampling interval")
    peak_line = header.text(r"RAW PGA VALUES[^:]*:") or ""
    peaks = dict(re.findall(rf"\((\S+)\)\s*({NUMBER})", peak_line))
    is_in_mg = lines.find(r"^\s*RAW PGA VALUES\s*\(mg\)", 0, end)
    units = "mg" if is_in_mg else "cm/s2"
    values = read_values(lines, end + 1, len(lines))
    for k, name in enumerate(names):
        column = values[k :: len(names)]
        yield Channel(counted(column, count, line), step, units, name, peak=peaks.get(name))
