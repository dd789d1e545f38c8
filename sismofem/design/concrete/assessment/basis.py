"""What an assessment takes from the model and the engineer: gravity, knowledge, and which members are secondary."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...._checks import between, choice, identifier, joined
from ...._types import Bools
from ....codes import ec8_3_clauses as clauses
from ....codes.ec8_3 import CONFIDENCE
from ....codes.profile import EN, Profile
from ....codes.verdict.verdict import Finding
from ....errors import InputError, Note, warn
from ....fem.anatomy.actions import Gravity
from ....fem.structure import Structure
from ....solvers.nonlinear.gravity import GivenGravity
from .check.capacities import Capacities
from .check.connections import Connections
from .check.punching import BAR
from .check.usage import Checker
from .unchecked import unchecked

Secondary = str | int | Iterable[str | int]


class Basis(NamedTuple):
    checker: Checker
    gravity: dict[str, float]
    findings: list[Finding]  # of the clauses that need no analysis
    assumptions: list[Note]

    @property
    def structure(self) -> Structure:
        return self.checker.capacities.structure


def gravity_of(structure: Structure, given: GivenGravity) -> tuple[dict[str, float], list[Note]]:
    """As {case: factor}: the loads given, or else the anatomy's. With a warning if they do not match the mass."""
    gravity = structure.anatomy.gravity if given is None else Gravity.of(structure, given or {})
    return gravity.factors, [warn(note) for note in gravity.doubts()]


def basis_of(
    structure: Structure,
    gravity: dict[str, float],
    knowledge: str | float,
    secondary: Secondary,
    detailed: bool | None,
    profile: Profile = EN,
    slab_steel: float | None = None,
) -> Basis:
    confidence, primary = _confidence(knowledge), _primary(structure, secondary)
    choice("seismic_detailing", detailed, (None, True, False))
    steel_ratio = between("slab_steel, the ratio of the top bars over the columns,", slab_steel or 0, 0, 0.04)
    capacities = Capacities(structure, confidence, primary, detailed, profile)
    checker = Checker(capacities, Connections(capacities, steel_ratio))
    findings = [
        *(Finding(clause, checks=1) for clause in (*clauses.METHOD, clauses.KNOWLEDGE, clauses.MODELLING)),
        *(Finding(clause) for clause in (*clauses.NEVER_USED, clauses.STEEL)),
        *Finding.doubts([*structure.anatomy.doubts(), *Gravity.of(structure, gravity).doubts()]),
    ]
    left_open = list(unchecked(structure, checker.connections))
    if confidence >= CONFIDENCE["KL1"]:
        reason = Note("EN 1998-3 allows a nonlinear analysis only from knowledge level KL2; survey more.")
        left_open.append(Finding.left_open(clauses.KNOWLEDGE, reason))
    for finding in left_open:
        assert finding.reason is not None
        warn(finding.reason)
    return Basis(checker, gravity, [*findings, *left_open], list(_assumptions(checker, gravity, steel_ratio)))


def _confidence(knowledge: str | float) -> float:
    if isinstance(knowledge, str):
        return CONFIDENCE[choice("knowledge level", knowledge, CONFIDENCE)]
    return between('knowledge, a level such as "KL2" or a confidence factor,', knowledge, 1, 2)


def _primary(structure: Structure, secondary: Secondary) -> Bools:
    is_list = isinstance(secondary, Iterable) and not isinstance(secondary, str)
    frames: set[int] = set()
    for key in secondary if is_list else [secondary]:  # type: ignore[union-attr]
        if isinstance(key, str):
            frames.update(structure.groups[choice("group", key, structure.groups)].frames)
        else:
            frames.add(identifier("frame", key, len(structure.frames)))
    primary = np.array([frames.isdisjoint(record.frames) for record in structure.members.records])
    if not primary.any():
        raise InputError("Every member is secondary, so nothing is left to resist the earthquake; list fewer.")
    return primary


def _assumptions(checker: Checker, gravity: dict[str, float], slab_steel: float) -> Iterator[Note]:
    capacities, connections = checker.capacities, checker.connections
    primary, angle = capacities.primary, capacities.structure.anatomy.plan.angle
    yield Note(
        "The analysis has mean strengths; capacities have them over a confidence factor of {cf:.2f}.",
        cf=capacities.confidence,
    )
    yield Note("{n} of the {total} members are secondary.", n=int((~primary).sum()), total=len(primary))
    yield Note("The shear span of an end is M/V at its largest moment, and its axial force is that of each step.")
    if gravity:
        loads = joined((Note("{factor:g} {case}", factor=factor, case=case) for case, factor in gravity.items()), " + ")
        yield Note("Gravity is {loads}, applied first.", loads=loads)
    if angle:
        yield Note("The directions X and Y here are turned by {angle:.1f}° from the model's.", angle=angle)
    if connections.joints.names:
        yield Note("A joint has the hoops of its column if those are detailed for earthquakes, and otherwise none.")
    if connections.joints.confined.any():
        yield Note("Joints that were designed or stated to be confined are checked only for their strut.")
    if connections.punching.names:
        yield Note(
            "Over the columns, slabs have their concrete and cover, no links, and {ratio:.2%} of top bars of "
            "{bar:g} mm. slab_steel= gives that ratio.",
            ratio=slab_steel,
            bar=1000 * BAR,
        )
