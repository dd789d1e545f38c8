"""Static analysis, in first or second order."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, NoReturn

import numpy as np

from .._checks import listing
from .._progress import progress
from .._types import Floats
from ..errors import ConvergenceError, InputError, Note, warn, warning_once
from ..fem.cautions import one_way_notes
from ..fem.results.balance import audit_each
from ..fem.results.response import StaticResult
from ..fem.results.states import States
from ..fem.structure import Structure, freeze
from .linear.p_delta import Loading, with_p_delta
from .linear.system import System


class _UnknownCaseError(InputError, KeyError):
    __str__ = InputError.__str__


class _Solved(NamedTuple):
    states: States
    system: System
    members: Any = None


class StaticResults(dict[str, StaticResult]):
    """Results by the name of their case or combination."""

    def __missing__(self, name: str) -> NoReturn:
        raise _UnknownCaseError(f"Unknown load case {name!r}; use one of: {listing(self, 12)}.")


@warning_once()
@progress("Static analysis")
def static(
    model: Any,
    cases: str | Iterable[str] | Mapping[str, Loading] | None = None,
    p_delta: Loading | bool | None = None,
    linear: bool = False,
) -> StaticResults:
    """Solve load cases and combinations.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        cases: One name, several, or combinations of your own as {name: {case: factor}}. None means all of the model's.
        p_delta: The loads whose axial forces give the geometric stiffness: a case, a combination or {case: factor}.
            True uses each case's own, and None is first order.
        linear: True gives links and concrete members their linear stiffness. Otherwise they follow their laws, each
            case from rest, and the results cannot be added together.

    Returns:
        A dict with a ``StaticResult`` for each name.
    """
    structure = freeze(model)
    if cases is None:
        cases = [*structure.cases, *structure.data.combinations]
    if not isinstance(cases, Mapping):
        cases = {name: name for name in ([cases] if isinstance(cases, str) else cases)}
    if not cases:
        System(structure)  # A mechanism is the more useful thing to report.
        raise InputError("There is no load case to solve; add a load first, with add_node_load for instance.")
    factors = {name: structure.loads.factors(loading) for name, loading in cases.items()}
    nonlinear = not linear and bool(structure.links.nonlinear.any() or len(structure.members))
    notes = (*_weightless(structure), *(() if nonlinear else one_way_notes(structure)))

    if p_delta is not True:
        structure = with_p_delta(structure, p_delta or None)
        if not nonlinear:
            system = System(structure)
            states = system.solve_cases(np.array(list(factors.values())))
            return StaticResults(_results(states, factors, notes + system.warnings))
    solve, results = _own_second_order if p_delta is True else _solve, StaticResults()
    for name, own in factors.items():
        states, system, members = solve(structure, own, name, nonlinear)
        results.update(_results(states, [name], notes + system.warnings + (members.warnings if members else ())))
        results[name].members = members
        for note in members.crushing_notes() if members else ():
            warn(note)
    return results


def _results(states: States, names: Iterable[str], notes: tuple[Note, ...]) -> Iterator[tuple[str, StaticResult]]:
    for n, (name, audit) in enumerate(zip(names, audit_each(states), strict=True)):
        result = StaticResult(states[n : n + 1], name, notes + audit.warned())
        result.audit = audit
        yield name, result


def _solve(structure: Structure, factors: Floats, name: str, nonlinear: bool) -> _Solved:
    if not nonlinear:
        system = System(structure)
        return _Solved(system.solve_cases(factors[None]), system)
    from .nonlinear.static import LoadPath  # Loads numba, which linear runs never need.

    path = LoadPath(structure)
    path.load(factors, name)
    return _Solved(path.states, path.links.system, path.member_results())


def _own_second_order(structure: Structure, factors: Floats, name: str, nonlinear: bool) -> _Solved:
    """Sway changes the axial forces, so repeat until it settles."""
    states = _solve(structure, factors, name, nonlinear)[0]
    for _ in range(50):
        solved = _solve(states.second_order(), factors, name, nonlinear)
        before, states = states, solved.states
        if np.abs(states.u - before.u).max() <= 1e-7 * np.abs(states.u).max():
            return solved
    raise ConvergenceError(
        f"The axial forces of case {name!r} do not settle: it is close to buckling. Check it with sf.buckling."
    )


def _weightless(structure: Structure) -> tuple[Note, ...]:
    if not structure.data.self_weight or structure.has_density:
        return ()
    return (warn(Note("Self-weight is zero because no material has a density; give Material a density in t/m³.")),)
