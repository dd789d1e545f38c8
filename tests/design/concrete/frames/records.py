"""One beam and one column with forces typed in, so that each check can be called with no analysis.

No two of their sizes, ends, axes or partial factors are alike, so that no check can take one for another.
"""

from dataclasses import fields, replace
from math import pi
from types import SimpleNamespace

import numpy as np
from numpy.testing import assert_allclose

import sismofem as sf
from sismofem.codes.profile import EN
from sismofem.codes.verdict.ledger import Checked, Ledger, labels
from sismofem.codes.verdict.working import worked
from sismofem.design.basis.settings import Settings
from sismofem.design.concrete.frames.check.limits import Recorder
from sismofem.design.concrete.frames.demands import stations
from sismofem.design.concrete.frames.demands.beams import Beams
from sismofem.design.concrete.frames.demands.columns import Columns
from sismofem.design.concrete.frames.demands.girders import Carried
from sismofem.design.concrete.frames.demands.hierarchy import Hierarchy
from sismofem.design.concrete.frames.demands.infills import Infills
from sismofem.design.concrete.frames.members.grades import Grades
from sismofem.design.concrete.frames.members.joints import ColumnsAtBeams
from sismofem.design.concrete.frames.members.restraint import Restraint
from sismofem.design.concrete.resistance import CrossSection, Resistances

# C30 and B500, with γc = 1.2 and γs = 1 in the earthquake.
FCD, FCD_E, FYD, FYD_E = 20e3, 25e3, 500e3 / 1.15, 500e3
FCTM = 300 * 30 ** (2 / 3)
FCTD, FCTD_E = 0.7 * FCTM / 1.5, 0.7 * FCTM / 1.2
NCSE = sf.NCSE02(0.2, C=1.3, mu=3)


def area(millimetres):
    return pi * (millimetres / 1e3) ** 2 / 4


def row(*values):
    return np.array([values])


def job(ductility="DCH", ac=0.0, q=4.0, profile=EN, borrows_class=False, **grade):
    """One persistent combination, the earthquake, and the same with half of its peaks. μφ is 2·q0 − 1."""
    return SimpleNamespace(
        settings=Settings(ductility=ductility, seismic_factors=(1.2, 1.0), profile=profile, **grade),
        profile=profile,
        forces=SimpleNamespace(names=["G", "E", "E/2"], seismic=np.array([False, True, True])),
        analysis=SimpleNamespace(site=NCSE if ac else None),
        ncse_acceleration=ac,
        q=q,
        q0=q,
        curvature_ductility=lambda q0=q: 2 * q0 - 1,
        borrows_class=borrows_class,
        features={"columns", "ductile", "infills"},
    )


def loading(x, G=(), E=(), peak=()):
    """Each maps the name of a force to its values along the member. ``E`` is the gravity that acts with ``peak``."""
    middle, spread = np.zeros((2, 3, 1, len(x), 6))
    for into, forces in ((middle[0, 0], G), (middle[1, 0], E), (spread[1, 0], peak)):
        for name, values in dict(forces).items():
            into[:, getattr(stations, name)] = values
    middle[2], spread[2] = middle[1], spread[1] / 2
    return stations.StationForces(np.array([x], dtype=float), middle, spread, middle[1])


def along_beam(**forces):
    return loading([0.2, 0.6, 2.5, 4.4, 4.8], **forces)


def beam(of=None, **changes):
    """300×500, with a clear span of 4.6 m from an outer column to an inner one."""
    of = of or job()
    record = Beams(
        job=of,
        grades=Grades.of([of.settings]),
        loading=along_beam(),
        b=np.array([0.3]),
        h=np.array([0.5]),
        length=np.array([5.05]),
        flange=np.zeros(1),
        flange_factor=np.ones(1),
        faces=row(0.2, 4.8),
        hinges=row(True, True),
        supported=row(True, True),
        continues=row(False, True),
        support_length=row(0.4, 0.5),
        columns=ColumnsAtBeams(row(0.4, 0.5), row(0.35, 0.6), row(0.05, 0.02), row(0.1, 0.3)),
        carried=Carried(row(0.0), row(0), row(0.0), row(0.0), row(-1)),
        carries_column=np.array([False]),
        direct_supports=np.array([2]),
        embedded=np.array([False]),
        in_floor=np.array([True]),
        slab=np.zeros(1),
        following=np.array([-1]),
    )
    return changed(record, changes)


def along_column(**forces):
    return loading([0, 1.35, 2.7], **forces)


ALONG_OWN_AXES = np.broadcast_to(np.eye(2), (1, 2, 2, 2))


def column(of=None, **changes):
    """400×600, 2.7 m between its faces, with no hinge at its foot."""
    of = of or job()
    record = Columns(
        job=of,
        grades=Grades.of([of.settings]),
        loading=along_column(),
        b=np.array([0.4]),
        h=np.array([0.6]),
        round=np.array([False]),
        upright=np.array([True]),
        stack=np.array([0]),
        divided=np.array([False]),
        faces=row(0.0, 2.7),
        free=row(3.0, 3.0),
        clear=row(2.7, 2.5),
        effective=row(3.0, 2.0),
        restraint=Restraint(np.zeros((1, 2, 2)), row(3.0, 2.0), row(3.0, 2.0), row(np.inf, np.inf)),
        theta=np.array([0.05]),
        base=np.array([False]),
        low=np.array([False]),
        swaying=np.array([True]),
        released=np.zeros((1, 2, 2), dtype=bool),
        planted=np.array([False]),
        second_path=np.array([False]),
        head_depth=np.array([0.5]),
        infills=Infills(row(1.0, 1.0), np.array([False]), np.array([False]), row(0, 0), *[row(np.inf, np.inf)] * 2),
        hierarchy=Hierarchy(
            needed=np.array([[[100.0, 200], [300, 400]]]),
            share=np.full((1, 2, 2), 0.5),
            towards=ALONG_OWN_AXES,
            of_beams=np.full((1, 2, 2), np.inf),
        ),
    )
    return changed(record, changes)


def changed(record, changes):
    """A number or a bool stands for the one row."""
    arrays = {name: np.array([value]) if np.isscalar(value) else value for name, value in changes.items()}
    return replace(record, **arrays)


def together(first, second):
    """One record with the rows of both."""
    if isinstance(first, stations.StationForces):
        axes = 0, 1, 1, 0
        return stations.StationForces(*map(np.concatenate, zip(first, second, strict=True), axes))
    if isinstance(first, np.ndarray):
        return np.concatenate([first, second])
    if isinstance(first, list):
        return first + second
    if isinstance(first, tuple):
        return type(first)(*map(together, first, second))
    names = [field.name for field in fields(first) if field.name not in ("job", "grades")]
    joined = {name: together(getattr(first, name), getattr(second, name)) for name in names}
    return replace(first, grades=first.grades.take(np.zeros(2, dtype=int)), **joined)


def assert_same_checks(ledger, member, alone):
    own, expected = list(ledger.checks(member)), list(alone.checks())
    assert [(check.rule, check.where) for check in own] == [(check.rule, check.where) for check in expected]
    assert_allclose([check.utilisation for check in own], [check.utilisation for check in expected])


def resistance(b, h, cage, N=0.0, My=1.0, Mz=0.0, seismic=True):
    """From the section engine, which has its own tests."""
    section = CrossSection((sf.Section.rectangle(b, h).outline,), cage.bars, job().settings)
    return float(Resistances([section]).moment(0, seismic, N, My, Mz))


def new_recorder(spans=1):
    return Recorder(Ledger([Checked(str(n), "") for n in range(spans)]), np.arange(spans))


def found(ledger, rule):
    """The checks of a rule, whose workings must give their figures."""
    checks = [each for each in ledger.checks() if (each.rule, each.applied.clause) == (rule.name, rule.clause)]
    for check in checks:
        formulas = check.applied.demand, check.applied.capacity
        last_steps = [worked(formula, check.terms)[-1].value for formula in formulas]
        assert_allclose(last_steps, [check.demand, check.capacity], rtol=1e-6, atol=1e-6)
    return checks


def assert_checks(ledger, rule, expected):
    """``expected`` maps each place at which the rule applies to its demand and capacity, in the rule's unit."""
    checks = found(ledger, rule)
    assert [check.where for check in checks] == list(expected)
    figures = [(check.demand, check.capacity) for check in checks]
    assert_allclose(figures, list(expected.values()), rtol=1e-6, atol=1e-9)


def assert_limits(limits, rule, expected):
    """The same for limits, whose places are numbered."""
    recorder = new_recorder()
    for limit in limits:
        if (limit.rule.name, limit.rule.clause) == (rule.name, rule.clause):
            places = np.broadcast_shapes((1, 1), *map(np.shape, limit[1:4]))[-1]
            recorder.each(limit, where=labels(range(places)))
    assert_checks(recorder.ledger, rule, expected)
