"""The checks of members as rules of the verdict, with their working.

Each is shown for the axis that uses more of its capacity, which has the suffix 1. Strengths are in MPa.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ....._types import Bools, Floats
from .....codes import ec8_3
from .....codes import ec8_3_clauses as clauses
from .....codes.verdict.check import Rule
from .....errors import Note
from .....units import MPa
from .capacities import Capacities
from .figures import Figures

ROTATION, CYCLIC_SHEAR, INFILL_SHEAR = Note("chord rotation"), Note("shear"), Note("shear from an infill")

_YIELD = "θy = φy * (LV + aVz) / 3 + {shear} * m + φy * db_fy / 8; R_1 = θy"
_YIELD_OF_FRAME = _YIELD.format(shear="0.0014 * (1 + 1.5 * h / LV)")
_YIELD_OF_WALL = _YIELD.format(shear="0.0013")
_WHOLE = "θum = κ * 0.016 * 0.3 ** ν * (ω * fc) ** 0.225 * min(LV / h, 9) ** 0.35 * 25 ** c; R_1 = share * θum"
_LAPPED = (
    "θum_pl = κ_pl * 0.0145 * 0.25 ** ν * (2 * ω) ** 0.3 * fc ** 0.2 * min(LV / h, 9) ** 0.35 * 25 ** c; "
    "R_1 = share * (θy + θum_pl)"
)
_CYCLIC = (
    "VN = max(h - x, 0) / (2 * LV) * min(max(N, 0), 550 * Ac * fcd); "
    "Vc = 160 * max(0.5, 100 * ρ) * (1 - 0.16 * min(5, LV / h)) * sqrt(fcd) * Ac; "
    "R_1 = (VN + (1 - 0.05 * min(5, μ)) * (Vc + Vw)) / γel"
)
_WALL_CRUSHING = (
    "ν = min(max(N, 0) / (1000 * Ac * fcd), 0.15); "
    "R_1 = 850 * (1 - 0.06 * min(5, μ)) * (1 + 1.8 * ν) * (1 + 0.25 * max(1.75, 100 * ρ)) "
    "* (1 - 0.2 * min(2, LV / h)) * sqrt(fcd) * bw * z / γel"
)
_COLUMN_CRUSHING = (
    "ν = max(N, 0) / (1000 * Ac * fcd); δ = atan(0.5 / LV_h); "
    "R_1 = 4000 / 7 * (1 - 0.02 * min(5, μ)) * (1 + 1.35 * ν) * (1 + 45 * ρ) * sqrt(min(fcd, 40)) "
    "* bw * z * sin(2 * δ) / γel"
)
_STATIC = "R_1 = VRd"
_DECIMALS = 10  # which keeps round-off out of the working


class Entered(NamedTuple):
    """What a ledger takes, by member and end."""

    rule: Rule
    demand: Floats
    capacity: Floats
    when: Bools
    terms: dict[str, Floats]


class _Axes:
    """The figures about the main axis of each end, in its worse sense, and those about the other."""

    def __init__(self, figures: Figures, share: float = 1.0) -> None:
        demand = figures.demands["each"]
        capacity = share * figures.terms["capacity"]
        ratios = demand / capacity
        member, end = np.indices(figures.ratio.shape)
        of_worse_sense = ratios.max(axis=3)
        axis = of_worse_sense.argmax(axis=2)
        sense = ratios[member, end, axis].argmax(axis=2)
        self._main = member, end, axis, sense
        other_axis = 1 - axis
        other_sense = ratios[member, end, other_axis].argmax(axis=2)
        other = member, end, other_axis, other_sense
        self._shape = demand.shape
        self._terms = {
            "E_1": np.maximum(demand[self._main], 1e-6),
            "E_2": demand[other].round(_DECIMALS),
            "R_2": capacity[other],
        }
        self._demand = np.hypot(self._terms["E_1"], self._terms["E_2"])
        main_ratio = self._terms["E_1"] / capacity[self._main]
        other_ratio = demand[other] / capacity[other]
        ratio = np.hypot(main_ratio, other_ratio)
        self._capacity = self._demand / ratio

    def main(self, values: Any) -> Any:
        return np.broadcast_to(values, (1, *self._shape))[0][self._main]

    def entered(self, rule: Rule, formula: str, when: Any, terms: dict[str, Any]) -> Entered:
        both_axes = "R = hypot(E_1, E_2) / hypot(E_1 / R_1, E_2 / R_2)"
        rule = rule._replace(demand="E = hypot(E_1, E_2)", capacity=f"{formula}; {both_axes}")
        own = {symbol: self.main(values).round(_DECIMALS) for symbol, values in terms.items()}
        return Entered(rule, self._demand, self._capacity, self.main(when), own | self._terms)


def at_yield(capacities: Capacities, figures: Figures) -> Iterator[Entered]:
    rule = Rule(ROTATION, clauses.ROTATION["DL"], "rad", strength=True)
    axes, section, span = _Axes(figures), capacities.terms, figures.terms["span"]
    first = capacities.at_yield(figures.terms["compression"][None])
    terms = {
        "φy": first.curvature,
        "LV": span,
        "aVz": capacities.tension_shift(first, span),
        "h": section.h,
        "m": section.yielding,
        "db_fy": capacities.bond,
    }
    yield axes.entered(rule, _YIELD_OF_FRAME, section.wall == 0, terms)
    yield axes.entered(rule, _YIELD_OF_WALL, section.wall > 0, terms)


def at_ultimate(capacities: Capacities, figures: Figures, limit_state: str) -> Iterator[Entered]:
    share = rotation_share(limit_state)
    rule = Rule(ROTATION, clauses.ROTATION[limit_state], "rad", strength=True)
    axes, section, span = _Axes(figures, share), capacities.terms, figures.terms["span"]
    first = capacities.at_yield(figures.terms["compression"][None])
    terms = {
        "share": share,
        "κ": section.on_ultimate,
        "κ_pl": section.on_plastic,
        "ν": np.maximum(first.nu, 0),
        "ω": section.steel,
        "fc": section.fc / MPa,
        "LV": capacities.span_past_lap(span),
        "h": section.h,
        "c": section.confinement,
        "θy": capacities.yield_rotation(first, span),
    }
    without_lap = capacities.ultimate_rotation(first, span, np.array(np.inf))
    lap_governs = figures.terms["capacity"] < (1 - 1e-9) * without_lap
    yield axes.entered(rule, _WHOLE, ~lap_governs, terms)
    yield axes.entered(rule, _LAPPED, lap_governs, terms)


def in_shear(capacities: Capacities, figures: Figures, from_infill: bool) -> Iterator[Entered]:
    name, clause = (INFILL_SHEAR, clauses.INFILLS) if from_infill else (CYCLIC_SHEAR, clauses.SHEAR)
    rule = Rule(name, clause, "kN", strength=True)
    axes, section, span = _Axes(figures), capacities.terms, figures.terms["span"]
    first = capacities.at_yield(figures.terms["compression"][None])
    ductility = figures.terms["ductility"][..., None, None]
    terms = {
        "h": section.h,
        "x": first.depth,
        "LV": span,
        "LV_h": figures.terms["slenderness"],
        "N": first.nu * section.squash,
        "Ac": section.shear_area,
        "fcd": section.fc / section.gamma_c / MPa,
        "ρ": section.ratio,
        "μ": np.maximum(ductility - 1, 0),
        "Vw": section.hoops,
        "γel": section.gamma_shear,
        "bw": section.width,
        "z": section.z,
        "VRd": capacities.static_shear,
    }
    strengths = capacities.shear_strengths(first, span, ductility, figures.terms["slenderness"])
    is_static = strengths.static > np.minimum(strengths.cyclic, strengths.crushing)
    crushes = ~is_static & (strengths.crushing < strengths.cyclic)
    applies = (figures.ratio > 0)[..., None, None] if from_infill else True
    governs = {
        _CYCLIC: ~is_static & ~crushes,
        _WALL_CRUSHING: crushes & (section.wall > 0),
        _COLUMN_CRUSHING: crushes & (section.wall == 0),
        _STATIC: is_static,
    }
    for formula, when in governs.items():
        yield axes.entered(rule, formula, when & applies, terms)


def rotation_share(limit_state: str) -> float:
    """Of the ultimate chord rotation, or of that at yield for DL."""
    return ec8_3.SIGNIFICANT_DAMAGE if limit_state == "SD" else 1.0
