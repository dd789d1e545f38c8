"""The spectra of EN 1998-1:2004, 3.2.2, with the recommended values or those of a national annex."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .._checks import between, choice, damping_ratio
from .._table import Column, Table
from .._types import Floats
from ..errors import InputError, Note
from ..units import g
from .spectrum import Spectrum, ground_acceleration, reduction_factor

# S, TB, TC, TD for spectrum types 1 and 2.
_GROUND = {
    "A": ((1.00, 0.15, 0.40, 2.0), (1.00, 0.05, 0.25, 1.2)),
    "B": ((1.20, 0.15, 0.50, 2.0), (1.35, 0.05, 0.25, 1.2)),
    "C": ((1.15, 0.20, 0.60, 2.0), (1.50, 0.10, 0.25, 1.2)),
    "D": ((1.35, 0.20, 0.80, 2.0), (1.80, 0.10, 0.30, 1.2)),
    "E": ((1.40, 0.15, 0.50, 2.0), (1.60, 0.05, 0.25, 1.2)),
}
_VERTICAL = (1.0, 0.05, 0.15, 1.0)  # table 3.4
_NATIONAL_RANGES = {"S": (0.5, 3.0), "TB": (0.01, 1.0), "TC": (0.05, 3.0), "TD": (0.5, 10.0)}  # against slips of units


@dataclass(frozen=True, repr=False)
class EC8(Spectrum):
    """A site of EN 1998-1, with its design spectrum or its elastic one.

    Call it with a period in s, or an array of them, to get the pseudo-acceleration in m/s².

    Args:
        agR: The reference ground acceleration on rock, in g.
        ground: The ground type, from "A" to "E".
        type: The type of spectrum, 1 or 2.
        q: The behaviour factor. None gives the elastic spectrum.
        importance: The importance factor γI.
        damping: The fraction of critical damping of the elastic spectrum. It cannot be changed together with ``q``.
        component: "horizontal" or "vertical".
        S, TB, TC, TD: A national annex's soil factor, and its corner periods in s, for the horizontal spectrum. None
            takes what tables 3.2 and 3.3 recommend.
    """

    agR: float
    ground: str
    type: int = 1
    q: float | None = None
    importance: float = 1.0
    damping: float = 0.05
    component: str = "horizontal"
    S: float | None = None
    TB: float | None = None
    TC: float | None = None
    TD: float | None = None

    def __post_init__(self) -> None:
        checked = {
            "agR": ground_acceleration("EC8: agR", self.agR),
            "ground": choice("ground type", self.ground, _GROUND),
            "type": int(choice("spectrum type", self.type, (1, 2))),
            "q": None if self.q is None else reduction_factor("EC8: q", self.q, 8),
            "importance": between("EC8: importance, the factor γI and not the class,", self.importance, 0.5, 1.9),
            "damping": damping_ratio("EC8: damping", self.damping),
            "component": choice("component", self.component, ("horizontal", "vertical")),
        }
        for name, (least, most) in _NATIONAL_RANGES.items():
            if getattr(self, name) is not None:
                checked[name] = between(f"EC8: {name}", getattr(self, name), least, most)
        vars(self).update(checked)
        _, TB, TC, TD = self._horizontal_shape
        if not TB <= TC <= TD:
            raise InputError(f"EC8: TB, TC and TD are {TB:g}, {TC:g} and {TD:g} s; they must rise in that order.")
        if self.q is not None and self.damping != 0.05:
            raise InputError("EC8: q already allows for damping other than 5 %; leave out damping, or q.")

    @property
    def ag(self) -> float:
        """The design ground acceleration of this component on rock, in m/s²."""
        share = 1.0 if self.component == "horizontal" else {1: 0.90, 2: 0.45}[self.type]  # table 3.4
        return share * self.importance * self.agR * g

    @property
    def shape(self) -> tuple[float, float, float, float]:
        """The soil factor and the corner periods that are used: (S, TB, TC, TD), with the periods in s."""
        return self._horizontal_shape if self.component == "horizontal" else _VERTICAL

    @property
    def _horizontal_shape(self) -> tuple[float, float, float, float]:
        S, TB, TC, TD = _GROUND[self.ground][self.type - 1]
        return self.S or S, self.TB or TB, self.TC or TC, self.TD or TD

    @property
    def elastic(self) -> EC8:
        """The same site without a behaviour factor."""
        return replace(self, q=None)

    @property
    def vertical(self) -> EC8:
        """The spectrum of the vertical component, with q limited to 1.5."""
        return replace(self, component="vertical", q=None if self.q is None else min(self.q, 1.5))

    def _ordinates(self, periods: Floats) -> Floats:
        """(3.2) to (3.5) and (3.8) to (3.11) if elastic; else (3.13) to (3.16), with the lower bound β = 0.2."""
        S, TB, TC, TD = self.shape
        if self.q is None:
            eta = max((10 / (5 + 100 * self.damping)) ** 0.5, 0.55)
            start, plateau, floor = 1.0, (2.5 if self.component == "horizontal" else 3.0) * eta, 0.0
        else:
            start, plateau, floor = 2 / 3, 2.5 / self.q, 0.2
        rising = start + (plateau - start) * np.minimum(periods / TB, 1)
        falling = plateau * TC / np.maximum(periods, TC) * TD / np.maximum(periods, TD)
        return self.ag * np.where(periods <= TC, S * rising, np.maximum(S * falling, floor))

    def tables(self) -> list[Table]:
        values = {"agR (g)": self.agR, "γI": self.importance, "ag (g)": self.ag / g, "q": self.q}
        values |= {
            "ξ (%)": 100 * self.damping,
            **dict(zip(("S", "TB (s)", "TC (s)", "TD (s)"), self.shape, strict=True)),
        }
        notes = [Note("Type {type} spectrum on ground {ground}.", type=self.type, ground=self.ground)]
        if self._horizontal_shape != _GROUND[self.ground][self.type - 1]:
            notes.append(Note("S, TB, TC and TD are those given, not the recommended ones."))
        notes += [Note("Vertical component.")] if self.component == "vertical" else []
        return [Table("Site, EN 1998-1", [Column("Parameter"), Column("Value")], values.items(), notes)]
