"""Combinations of actions (EN 1990, 6.4.3 and 6.5.3) and their envelopes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from ..._checks import between, choice, instance, vector
from ..._notes.note import as_text
from ..._table import Column, Table, Tabulated
from ..._types import Floats
from ...codes.en1990 import GAMMA_G_FAVOURABLE, GAMMA_G_UNFAVOURABLE, GAMMA_Q, PSI
from ...errors import InputError, Note
from ...fem.results.response import Quantity, Response, StaticResult
from ...fem.results.tables import FRAME_FORCES, axial_notes
from .composite import Extreme, Sum

Kind = str | Sequence[float]
Factors = dict[str, float]


class Actions:
    """Load cases by kind: "permanent", "ignore", a name in ``PSI``, or (ψ0, ψ1, ψ2). Winds never act together."""

    def __init__(self, kinds: Mapping[str, Kind]) -> None:
        self.permanent = [case for case, kind in kinds.items() if isinstance(kind, str) and kind == "permanent"]
        self.winds = {case for case, kind in kinds.items() if isinstance(kind, str) and kind == "wind"}
        self.psi: dict[str, Sequence[float]] = {}
        for case, kind in kinds.items():
            if not isinstance(kind, str):
                self.psi[case] = [between(f"A ψ of {case!r}", psi, 0, 1) for psi in vector(f"ψ of {case!r}", kind, 3)]
            elif choice(f"kind of action for {case!r}:", kind, ["permanent", "ignore", *PSI]) in PSI:
                self.psi[case] = PSI[kind]

    @property
    def quasi_permanent(self) -> Factors:
        return dict.fromkeys(self.permanent, 1.0) | {case: psi[2] for case, psi in self.psi.items() if psi[2]}

    def _led(self, permanent: float, lead: Factors, others: Factors) -> Iterator[Factors]:
        """Each variable action leads in turn, with every choice of the others, since any may be favourable."""
        base = dict.fromkeys(self.permanent, permanent)
        yield base
        for leader in self.psi:
            plain = [case for case in self.psi if case != leader and case not in self.winds and others[case]]
            winds = [] if leader in self.winds else [case for case in self.psi if case in self.winds]
            for wind, present in product([None, *winds], product((False, True), repeat=len(plain))):
                joining = [case for case, on in zip(plain, present, strict=True) if on] + ([wind] if wind else [])
                yield base | {leader: lead[leader]} | {case: others[case] for case in joining}

    def static(self) -> Iterator[tuple[str, Factors]]:
        """(situation, factors) of the persistent, and the characteristic, frequent and quasi-permanent ones."""
        whole = dict.fromkeys(self.psi, 1.0)
        psi0 = {case: psi[0] for case, psi in self.psi.items()}
        psi1 = {case: psi[1] for case, psi in self.psi.items()}
        psi2 = {case: psi[2] for case, psi in self.psi.items()}
        leading = dict.fromkeys(self.psi, GAMMA_Q)
        accompanying = {case: GAMMA_Q * share for case, share in psi0.items()}
        for gamma_g in (GAMMA_G_UNFAVOURABLE, GAMMA_G_FAVOURABLE):
            for factors in self._led(gamma_g, lead=leading, others=accompanying):
                yield "persistent", factors
        characteristic = self._led(1.0, lead=whole, others=psi0)
        frequent = self._led(1.0, lead=psi1, others=psi2)
        for factors in (*characteristic, *frequent, self.quasi_permanent):
            yield "service", factors


class Combination:
    """A load combination, with a signed static part and any seismic part that acts either way.

    Attributes:
        name: Its name, such as "1.35 G".
        situation: "persistent", "seismic" or "service".
        max, min: A ``Response`` with the seismic peaks added, and one with them subtracted. Without an earthquake both
            are the static result.
    """

    def __init__(self, name: str, situation: str, static: Response, seismic: Response | None = None) -> None:
        self.name, self.situation, self._static, self._seismic = as_text(name), situation, static, seismic
        self.max, self.min = (
            static if seismic is None else Sum([(1, static), (sign, seismic)], name) for sign in (1, -1)
        )

    def __repr__(self) -> str:
        return f"Combination({self.name!r}, {self.situation})"

    def signed(self, quantity: Quantity) -> Floats:
        return self._static.evaluate(quantity)

    def peak(self, quantity: Quantity) -> Floats:
        return np.zeros_like(self.signed(quantity)) if self._seismic is None else self._seismic.evaluate(quantity)


def combinations_of(
    actions: Actions, cases: Mapping[str, Mapping[str, Response]], earthquakes: Mapping[str, Response]
) -> dict[str, Combination]:
    """``cases`` holds the results of the load cases for each situation."""
    nothing = Sum([(0, next(iter(earthquakes.values())))])

    def static(situation: str, factors: Factors) -> tuple[str, Response]:
        terms = {case: factor for case, factor in factors.items() if factor}
        name = " + ".join(case if factor == 1 else f"{factor:.4g} {case}" for case, factor in terms.items())
        parts = [(factor, cases[situation][case]) for case, factor in terms.items()]
        return name, Sum(parts, name) if parts else nothing

    found = {}
    for situation, factors in actions.static():
        name, result = static(situation, factors)
        if name:
            name += " (SLS)" if situation == "service" else ""
            found[as_text(name)] = Combination(name, situation, result)
    gravity_name, gravity = static("seismic", actions.quasi_permanent)
    for label, earthquake in earthquakes.items():
        name = f"{gravity_name} ± {label}".strip()
        found[as_text(name)] = Combination(name, "seismic", gravity, earthquake)
    return found


class Envelope(Tabulated):
    """The extremes of several results.

    Attributes:
        max, min: Each is a ``Response``, as in ``envelope.max.frame_forces(beam)``.
        max_by, min_by: They are read in the same way, but give the name of the combination that governs each value.
    """

    def __init__(self, combinations: Iterable[Combination]) -> None:
        listed = list(combinations)
        names, highs, lows = [c.name for c in listed], [c.max for c in listed], [c.min for c in listed]
        self.max, self.max_by = Extreme(highs, 1, Note("Envelope, maximum")), Extreme(highs, 1, labels=names)
        self.min, self.min_by = Extreme(lows, -1, Note("Envelope, minimum")), Extreme(lows, -1, labels=names)

    def _summary(self) -> list[Table]:
        return [*self.max._summary(), *self.min._summary()]

    def tables(self) -> list[Table]:
        parts = [r.evaluate(lambda states: states.end_forces) for r in (self.min, self.min_by, self.max, self.max_by)]
        places = product(range(len(parts[0])), "ij", [force.heading for force in FRAME_FORCES])
        values = zip(*(part.ravel().tolist() for part in parts), strict=True)
        rows = (place + each for place, each in zip(places, values, strict=True))
        columns = [Column(name) for name in ("Frame", "End", "Force", "Minimum", "Minimum in", "Maximum", "Maximum in")]
        return [Table("Envelope of frame forces", columns, rows, axial_notes(self.max.structure))]


def _has_sign(result: Response) -> bool:
    """True of static results, and of the bounds of combinations and envelopes; peaks have none."""
    if isinstance(result, Sum):
        return not result.absolute and (min(result.factors) <= 0 or any(map(_has_sign, result.parts)))
    if isinstance(result, Extreme):
        return any(map(_has_sign, result.parts))
    return isinstance(result, StaticResult)


def _as_combinations(name: str, result: Response | Combination | Envelope) -> list[Combination]:
    if isinstance(result, Combination | Envelope):
        return [Combination(name, "", result.max), Combination(name, "", result.min)]
    if isinstance(instance(f"envelope: {name!r}", result, Response), Extreme) and len(getattr(result, "labels", ())):
        raise InputError(f"envelope: {name!r} holds the names of combinations; give max or min, not max_by or min_by.")
    return [Combination(name, "", result) if _has_sign(result) else Combination(name, "", Sum([(0, result)]), result)]


def envelope(results: Mapping[str, Response | Combination | Envelope]) -> Envelope:
    """Find the extremes of several results. Spectrum peaks count with either sign, and the rest with their own.

    Args:
        results: A dict of results, combinations or other envelopes, by name.

    Returns:
        An ``Envelope``.
    """
    if not isinstance(results, Mapping):
        raise InputError('envelope needs results by name, as in {"ULS": result}.')
    return Envelope(each for name, result in results.items() for each in _as_combinations(name, result))
