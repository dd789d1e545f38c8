"""Punching of a rigid floor on columns that no beam meets. C30, with 30 mm of cover to bars of 16 mm."""

from math import pi, sqrt
from types import SimpleNamespace as Fields

import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.verdict.ledger import Ledger
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.slabs.check.bare_columns import _solid_thickness, check_bare_columns
from sismofem.design.concrete.slabs.demands.bare_columns import bare_columns
from sismofem.fem.anatomy.slabs.diaphragms import Topping
from tests.design.small import WEIGHTLESS, R, designed, part

CLAUSE = "Punching of floors that are not modelled in bending"


def flat(load, thickness=0.25, bays=(0, 5, 10), **options):
    """Two floors. An inner column takes 1.35·25 = 33.75 times the load from each."""
    b = sf.Building(list(bays), list(bays), [3, 3], WEIGHTLESS)
    b.slab("rigid", thickness, outline=[(-0.2, -0.2), (bays[-1] + 0.2,) * 2], **options)
    b.columns(R(0.4, 0.4))
    b.floor_load("G", load, area=[(0, 0), (bays[-1],) * 2])
    return b


class Punched:
    def __init__(self, building):
        self.design, self.ledger = designed(building), Ledger()
        job, floors = self.design._job, [built.floor for built in part(self.design, "Diaphragms").floors]
        check_bare_columns(self.ledger, job, bare_columns(job, floors))
        self.checks = [each for each in self.ledger.checks() if each.applied.clause.title == CLAUSE]
        self.open = {name: each.reason for each in self.ledger.findings() if each.reason for name in each.open_for}
        for check in self.checks:
            ends = [worked(formula, check.terms)[-1].value for formula in check.applied[-2:]]
            assert ends == approx([check.demand, check.capacity]), check.rule

    def at(self, column):
        own = (each for each in self.checks if each.member == f"Punching at {column}")
        return {each.rule: (each.demand, each.capacity) for each in own}


def test_the_least_strength_holds_the_load_that_each_column_takes_from_its_own_floor():
    found, d = Punched(flat(10)), 0.25 - 0.046
    vmin = 0.035 * (1 + sqrt(0.2 / d)) ** 1.5 * sqrt(30)
    for storey in (1, 2):
        inner = found.at(f"B2, storey {storey}")
        assert inner["Punching without links"] == approx((1.15 * 0.3375 / ((1.6 + 4 * pi * d) * d), vmin), rel=2e-3)
        assert inner["Punching: crushing at the face"] == approx((1.15 * 0.3375 / (1.6 * d), 4.224), rel=2e-3)
    edge, corner = (found.at(f"{name}, storey 1")["Punching without links"][0] for name in ("A2", "A1"))
    assert edge == approx(1.4 * 0.3375 / 2 / ((1.2 + 2 * pi * d) * d), rel=5e-3)
    assert corner == approx(1.5 * 0.3375 / 4 / ((0.8 + pi * d) * d), rel=5e-3)
    assert not found.open and not found.ledger.failing.any()


def test_it_is_open_only_at_the_columns_that_need_bars():
    found, d = Punched(flat(12.35)), 0.204
    assert CLAUSE in [entry.title for entry in found.design.verdict.open]
    assert len(found.open) == 10 and "Punching at A1, storey 1" not in found.open  # The corners hold.
    assert "Mesh the floor" in found.open["Punching at B2, storey 1"] and not found.ledger.failing.any()
    most = 1.5 * 0.12 * (1 + sqrt(0.2 / d)) * 60 ** (1 / 3)
    assert found.at("B2, storey 1")["Punching: the most that any bars allow"][1] == approx(most)


def test_it_fails_where_no_bars_would_do():
    found = Punched(flat(14, thickness=0.18))
    demand, capacity = found.at("B2, storey 1")["Punching: the most that any bars allow"]
    assert demand > capacity == approx(0.12 * 2 * 60 ** (1 / 3))  # It is too thin for links.
    assert "Punching at B2, storey 1" not in found.open
    assert any("Deepen the floor" in failure.advice for failure in found.design.failures)


@pytest.mark.parametrize("options", [{"thickness": None}, {"ribs": sf.Ribs(0.12, 0.8, 0.1)}])
def test_a_floor_with_no_solid_depth_is_open_unless_it_has_beams(options):
    b = flat(5, bays=(0, 5), **options)
    found = Punched(b)
    assert len(found.open) == 8 and not found.checks
    b.beams(R(0.3, 0.5))
    assert not Punched(b).open


def test_the_thinnest_deck_of_a_floor_counts():
    toppings = (Topping(0.3, on_ribs=False), Topping(0.2, on_ribs=False))
    assert _solid_thickness(Fields(floor=Fields(diaphragm=Fields(toppings=toppings)))) == 0.2


@pytest.mark.parametrize("is_reopened", [False, True])
def test_a_floor_has_its_own_concrete_and_cover_however_strong_its_columns_are(is_reopened, tmp_path):
    building = flat(5, material=sf.Material(30e6, 0.2, 0.0, fck=25e3, fyk=400e3, cover=0.045))
    building.columns(R(0.4, 0.4), material=sf.Material(30e6, 0.2, 0.0, fck=50e3))
    if is_reopened:
        building.model.save(tmp_path / "flat.json")
        building = sf.Model.load(tmp_path / "flat.json")
    found, d = Punched(building), 0.25 - 0.045 - 0.016
    assert found.at("B2, storey 1")["Punching without links"][1] == approx(0.035 * 2**1.5 * sqrt(25))
    crushing = found.at("B2, storey 1")["Punching: crushing at the face"]
    assert crushing == approx((1.15 * 0.3375 / 2 / (1.6 * d), 0.4 * 0.6 * (1 - 25 / 250) * 25 / 1.5), rel=2e-3)

    of_floor = {each.rule: each for each in found.design.checks("Diaphragm 1")}
    assert of_floor["Shear of a diaphragm: its concrete"].capacity == approx(0.54 * 25e3 / 1.5 * 0.25 / 2)
    assert of_floor["Chord of a diaphragm"].terms["f_yd"] == approx(400 / 1.15)


def test_a_rigid_floor_needs_the_lowest_grade_too():
    design = designed(flat(5, material=sf.Material(30e6, 0.2, 0.0, fck=12e3)), profile="Spain")
    assert "Código Estructural 33.1" in [entry.clause for entry in design.verdict.not_met]
