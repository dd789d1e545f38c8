"""Excel's number formats for Python's. A cell keeps every digit, and shows the sensible ones."""

import re
from typing import Any

import numpy as np

from .._types import Bools, Floats, Ints
from .sheet import Heading

_PYTHON_FORMAT = re.compile(r"(?P<sign>\+?),?(?:\.(?P<digits>\d+))?(?P<kind>[efg%]?)")
_MOST_DECIMALS = 7
_ROUND_OFF = 1e-9  # of the largest number in a column
_SCIENTIFIC = -1  # in place of a count of decimals


def number_formats(heading: Heading, numbers: Floats) -> list[str]:
    """One for each of a column's numbers."""
    given = _PYTHON_FORMAT.fullmatch(heading.format)
    if given is None:
        return ["General"] * len(numbers)
    digits, kind = int(given["digits"] or 6), given["kind"]
    if kind in ("f", "e", "%"):
        code = _fixed(digits) + {"f": "", "e": "E+00", "%": "%"}[kind]
        return [f"+{code};-{code};{code}" if given["sign"] else code] * len(numbers)

    sizes = np.abs(numbers)
    sizes[sizes < _ROUND_OFF * sizes.max(initial=0)] = 0
    if heading.has_unit:
        return [_code(_decimals_of_column(sizes, digits))] * len(numbers)
    decimals = _decimals_of_each(sizes, digits).tolist()
    codes = {count: _code(count) for count in set(decimals)}
    return [codes[count] for count in decimals]


def shown_length(largest: float, code: str) -> int:
    """In characters, with room for a sign. Excel fills a cell that is too narrow with ####."""
    if code == "General":
        return 12
    whole = 1 if "E" in code else len(f"{largest * (100 if '%' in code else 1):.0f}")
    return whole + len(code.split(";")[0])


def _decimals_of_column(sizes: Floats, significant: int) -> int:
    """The largest number has all its digits, and a typical one two at least."""
    sizes = sizes[sizes > 0]
    if not len(sizes):
        return 0
    wanted = max(_decimals_for(sizes.max(), significant), _decimals_for(np.median(sizes), 2))
    if wanted > _MOST_DECIMALS:
        return _SCIENTIFIC
    enough = (count for count in range(wanted) if _is_exact(sizes, count).all())
    return next(enough, int(wanted))


def _decimals_of_each(sizes: Floats, significant: int) -> Ints:
    """Without zeros at the end, as Python prints them."""
    decimals = _decimals_for(np.where(sizes > 0, sizes, 1), significant)
    for count in reversed(range(_MOST_DECIMALS + 1)):
        decimals[(count < decimals) & _is_exact(sizes, count)] = count
    return np.where(decimals > _MOST_DECIMALS, _SCIENTIFIC, decimals)


def _decimals_for(size: Any, significant: int) -> Ints:
    before_the_point = np.floor(np.log10(size)).astype(int) + 1
    return np.maximum(significant - before_the_point, 0)


def _is_exact(sizes: Floats, decimals: int) -> Bools:
    return np.abs(sizes.round(decimals) - sizes) <= _ROUND_OFF * sizes


def _code(decimals: int) -> str:
    return "0.00E+00" if decimals == _SCIENTIFIC else _fixed(decimals)


def _fixed(decimals: int) -> str:
    return "0." + "0" * decimals if decimals else "0"
