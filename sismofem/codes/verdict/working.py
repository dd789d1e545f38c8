"""A formula with its numbers put in, so that an engineer can repeat it on a calculator.

A formula is steps of plain arithmetic parted by semicolons: "z = 0.9 * d; VRd_s = Asw / s * z * fywd * cotθ".
"""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

_ROUND_OFF = 1e-10  # far under any figure in kN and m, and over the noise of an analysis
_SYMBOL = re.compile(r"(?<![\w.])[^\W\d]\w*")
_ARGUMENT = r"((?:[^(),]|\([^()]*\))+)"
_HYPOTENUSE = re.compile(rf"hypot\({_ARGUMENT}, {_ARGUMENT}\)")
_FUNCTIONS = {"min": min, "max": max, "abs": abs, "π": math.pi}
_FUNCTIONS |= {name: getattr(math, name) for name in ("sqrt", "hypot", "sin", "cos", "tan", "atan", "exp", "log")}


class Step(NamedTuple):
    symbol: str
    value: float
    text: str  # "z = 0.9·d = 0.9·0.45 = 0.405"


def worked(formula: str, terms: Mapping[str, float]) -> list[Step]:
    """``formula`` is always a constant of this package, and never a user's text."""
    known = dict(terms)
    steps = []
    for statement in formula.split(";"):
        symbol, _, expression = (part.strip() for part in statement.partition("="))
        if expression:
            known[symbol] = _evaluated(expression, known)
        with_numbers = _SYMBOL.sub(lambda found: _operand(known, found[0]), expression)
        stages = [_printed(symbol), _printed(expression), _printed(with_numbers), _number(known[symbol])]
        text = " = ".join(dict.fromkeys(stage for stage in stages if stage))
        steps.append(Step(symbol, known[symbol], text))
    return steps


def _evaluated(expression: str, known: Mapping[str, float]) -> float:
    # Python would normalise some letters of a name, so the numbers go in before it reads the expression.
    arithmetic = _SYMBOL.sub(lambda found: f"({known[found[0]]!r})" if found[0] in known else found[0], expression)
    try:
        return float(eval(arithmetic, {"__builtins__": {}, "inf": math.inf, "nan": math.nan}, _FUNCTIONS))
    except (ZeroDivisionError, OverflowError, ValueError):
        return math.nan


def _operand(known: Mapping[str, float], symbol: str) -> str:
    if symbol not in known:
        return symbol
    text = _number(known[symbol])
    return f"({text})" if text.startswith("-") else text


def _number(value: float) -> str:
    if abs(value) < _ROUND_OFF:
        return "0"
    return np.format_float_positional(value, precision=5, fractional=False, trim="-")


def _root_of_squares(hypotenuse: re.Match[str]) -> str:
    first, second = (f"({side})" if " " in side else side for side in hypotenuse.groups())
    return f"sqrt({first} ** 2 + {second} ** 2)"


def _printed(expression: str) -> str:
    expression = _HYPOTENUSE.sub(_root_of_squares, expression)
    for typed, printed in ((" ** ", "^"), (" * ", "·"), (" / ", "/"), (" - ", " − "), ("sqrt", "√"), ("_", ",")):
        expression = expression.replace(typed, printed)
    return expression
