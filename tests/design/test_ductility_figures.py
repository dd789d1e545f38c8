"""The checks of the whole building, on stand-ins for an analysis. Figures are in kN, m and kPa."""

from dataclasses import replace
from types import SimpleNamespace as Stub

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.en1998_1.structural_systems import StructuralSystem
from sismofem.codes.profile import EN, SPAIN
from sismofem.design import ductility
from sismofem.design.basis.grades import Overrides
from sismofem.design.basis.job import Job
from sismofem.design.basis.settings import Settings
from sismofem.seismic.systems.limit import DuctilityLimit
from tests.design.small import R

FRAME, SHED = StructuralSystem(), StructuralSystem(one_storey=True)
SQUAT = StructuralSystem(wall_share=1, walls=2, aspect_ratio=0.8)  # kw = 0.6
STEEL = sf.Material(210e6)


def concrete(fck=30, fyk=500):
    return sf.Material(30e6, fck=1e3 * fck, fyk=1e3 * fyk)


def job_of(q=1.5, name="DCL", systems=(FRAME,), materials=None, ag=0.05, ncse=False, overrides=None, **settings):
    frames = [Stub(material=material, section=R(0.4, 0.5)) for material in materials or [concrete()]]
    limit = DuctilityLimit(q, {(n, "x"): system for n, system in enumerate(systems)}, ncse, isolated=False)
    site = sf.NCSE02(0.2, C=1.3, mu=q) if ncse else sf.EC8(ag, "B", q=q)
    structure = Stub(data=Stub(decks=[], frames=frames[:-1] or frames, shells=frames[-1:]))
    analysis = Stub(ductility=q, ductility_limit=limit, site=site, structure=structure)
    return Job(analysis, Settings(ductility=name, **settings), overrides=overrides or Overrides())


def with_no_storeys(job):
    each = Stub(building=np.zeros(1, int), basement=np.zeros(1, bool))
    job.structure.floors = Stub(each=each)
    job.structure.anatomy = Stub(framing=Stub(columns=np.zeros(0, int), floors=np.zeros(0, int)))
    return job


def basis(*arguments, **options):
    return ductility.design_basis(with_no_storeys(job_of(*arguments, **options)))


def figures(part, rule):
    return [(each.clause, each.demand, each.capacity) for each in part.ledger.checks() if each.rule == rule.name]


def test_the_factor_is_checked_against_the_class_of_the_design():
    earned, short, beyond = basis(3.9, "DCM"), basis(4.5, "DCM"), basis(6, "DCH", [replace(FRAME, one_bay=True)])
    assert figures(earned, ductility.FACTOR) == [("EN 1998-1 5.2.2.2", 3.9, approx(3.9))] and not earned.warnings
    assert short.warnings == [short.ledger.advice[0]] and "Design for DCH, or analyse with 3.9 or" in short.warnings[0]
    assert "no class earns in this building. Analyse with 5.4 or less" in beyond.warnings[0]
    odd = replace(SQUAT, aspect_ratio=1.23456)  # kw = 0.744853
    assert "with 2.235 or" in basis(2.5, "DCM", [odd]).warnings[0] and "2.979 or" in basis(4, "DCH", [odd]).warnings[0]


@pytest.mark.parametrize(
    ("name", "profile", "expected"),
    [
        ("DCL", EN, {"EN 1992-1-1 3.1.2": 12}),
        ("DCM", EN, {"EN 1992-1-1 3.1.2": 12, "EN 1998-1 5.4.1.1": 16}),
        ("DCH", SPAIN, {"Código Estructural 33.1": 25, "EN 1998-1 5.5.1.1": 20}),
    ],
)
def test_each_concrete_is_checked_for_its_profile_and_its_class(name, profile, expected):
    found = figures(
        basis(1.5, name, materials=[concrete(18), STEEL, concrete(35)], profile=profile), ductility.CONCRETE
    )
    assert found == [(clause, approx(least), approx(fck)) for clause, least in expected.items() for fck in (18, 35)]


def test_a_model_with_no_concrete_is_checked_with_the_usual_grades():
    part = basis(materials=[STEEL])
    assert [each[2] for rule in (ductility.CONCRETE, ductility.WEAKEST_STEEL) for each in figures(part, rule)] == [
        30,
        500,
    ]
    assert not [finding for finding in part.ledger.findings() if finding.reason]


def test_only_class_dch_needs_steel_of_class_c():
    assert [figures(basis(2, "DCH", steel_class=each), ductility.STEEL)[0][1:] for each in "BC"] == [(1, 0), (1, 1)]
    assert not figures(basis(2, "DCM", steel_class="B"), ductility.STEEL)


def test_the_weakest_bars_are_checked():
    part = basis(materials=[concrete(fyk=500), concrete(fyk=280), concrete(fyk=400)])
    assert figures(part, ductility.WEAKEST_STEEL)[0][1:] == approx((400, 280))


@pytest.mark.parametrize(
    ("material", "overrides", "reasons"),
    [
        (concrete(50, 600), None, []),
        (concrete(55), None, ["fck above 50 MPa"]),
        (concrete(fyk=650), None, ["fyk above 600 MPa"]),
        (concrete(55, 650), Overrides(fck=30e3), ["fyk above 600 MPa"]),
        (sf.Material(30e6), None, []),
    ],
)
def test_a_grade_past_the_rules_is_open_unless_another_is_given(material, overrides, reasons):
    part = basis(materials=[concrete(), material], overrides=overrides)
    found = [finding.reason for finding in part.ledger.findings() if finding.reason]
    assert len(found) == len(reasons) and all(words in text for words, text in zip(reasons, found, strict=True))


def test_class_dcl_is_advised_only_for_low_seismicity():
    # On ground B, S = 1.2. Low seismicity is ag ≤ 0.08 g or ag·S ≤ 0.1 g.
    low, high = basis(ag=0.1 / 1.2), basis(ag=0.085)
    assert figures(high, ductility.LOW_SEISMICITY)[0][1:] == approx((0.102 / 0.1, 1))
    assert not low.warnings and "ag·S is 0.10 g" in high.warnings[0] and not high.ledger.failing.any()
    assert not basis(ag=0.3, systems=[StructuralSystem(inverted_pendulum=True)]).warnings  # DCM would earn no more.
    ductile = basis(1.5, "DCM", ag=0.3)
    assert not ductile.warnings and not figures(ductile, ductility.LOW_SEISMICITY)
    assert not any("low seismicity" in note for note in basis(2, ag=0.3).warnings)


def test_a_ductility_of_two_in_class_dcl_is_warned_of():
    (note,) = basis(2, ncse=True).warnings
    assert note.startswith("μ = 2 relies on some yielding") and not basis(1.5, ncse=True).warnings
    assert not figures(basis(2, ncse=True), ductility.LOW_SEISMICITY)


def shed(load, q=3, systems=(SHED, FRAME), ncse=False):
    """Columns 0 and 1 are concrete ones of a shed, 2 is of steel, 3 is in its basement, and 4 in another building."""
    materials = [concrete(), concrete(24), STEEL, concrete(), concrete(), concrete()]
    job = job_of(q, "DCM", systems, materials, ncse=ncse, seismic_factors=(1.2, 1.0))
    each = Stub(building=np.array([0, 0, 1]), basement=np.array([False, True, False]))
    framing = Stub(columns=np.arange(5), floors=np.array([0, 0, 0, 1, 2]))
    vars(job.structure).update(floors=Stub(each=each), anatomy=Stub(framing=framing), name_of=lambda _, n: f"C{n}")
    signed, peak = np.zeros((2, 3, 5, 2, 6))  # combinations, frames, ends, forces
    signed[..., 0] = -9000
    signed[1:, :2, :, 0] = -100
    signed[2, 1, 0, 0], peak[2, 1, 0, 0] = 200 - load, 200

    def evaluate(quantity):
        return quantity(Stub(end_forces=signed)), quantity(Stub(end_forces=peak))

    vars(job)["forces"] = Stub(seismic=np.array([False, True, True]), evaluate=evaluate)
    return ductility.design_basis(job)


@pytest.mark.parametrize(("load", "is_met"), [(1150, True), (1250, False)])
def test_the_columns_of_one_storey_are_lightly_loaded(load, is_met):
    part = shed(load)
    (found,) = (each for each in part.ledger.checks() if each.rule == ductility.ONE_STOREY.name)
    assert (found.demand, found.capacity, found.where) == (approx(load / (0.2 * 20e3)), 0.3, "C1")
    assert found.terms == approx({"NEd": load, "Ac": 0.2, "fcd": 20e3})
    assert ("inverted pendulum, 1.5" in part.ledger.advice.get(0, "")) != is_met


def test_that_limit_binds_only_a_frame_with_more_than_the_q_of_a_pendulum():
    walled = replace(SHED, wall_share=0.9, walls=2)
    for part in (shed(5000, q=1.5), shed(5000, q=2, ncse=True), shed(5000, systems=(walled, FRAME))):
        assert not figures(part, ductility.ONE_STOREY)


def test_the_class_and_the_basic_factor_follow_from_the_systems():
    irregular = replace(FRAME, torsionally_flexible=True)
    job = job_of(1.8, "DCM", [irregular, replace(SQUAT, aspect_ratio=1.4)])  # They earn 2 and 3·0.8.
    assert ductility.class_for(job.analysis) == "DCM" and job.q0 == approx(1.8 / 0.8)
    assert (job_of(2, systems=[SQUAT], ncse=True).q0, job_of(1.2, systems=[SQUAT]).q0) == (2, 1.5)
