"""A profile that is only listed in PROFILES reaches the checks, the verdict and the report."""

from dataclasses import replace

import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.profile import EN, PROFILES, SPAIN
from tests.design.small import CONCRETE, R, check

ELSEWHERE = replace(
    EN, name="Elsewhere", concrete_standard="XX EN 1992-1-1", gamma_c=1.7, gamma_s=1.25, seismic_factors=(1.6, 1.25)
)


@pytest.fixture
def analyse(monkeypatch):
    building = sf.Building([0, 5], [0, 5], [3], CONCRETE)
    building.slab("rigid", thickness=0.2)
    building.columns(R(0.4, 0.4), modifiers={"Iy": 0.5, "Iz": 0.5})
    building.beams(R(0.3, 0.5), modifiers={"Iy": 0.5})

    def with_profile(profile):
        monkeypatch.setitem(PROFILES, profile.name, profile)
        return sf.seismic_analysis(building, sf.EC8(0.05, "A", q=1.5), profile=profile.name)

    return with_profile


def test_its_partial_factors_and_its_name_are_used(analyse, tmp_path):
    design = sf.concrete.design(analyse(ELSEWHERE))
    assert design.passed
    assert (design.settings.fcd(), design.settings.fcd(seismic=True)) == approx((30e3 / 1.7, 30e3 / 1.6))
    sf.write_report(design, tmp_path / "report.html")
    assert ">XX EN 1992-1-1<" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_given_columns_take_its_partial_factors(analyse):
    """Factors 1.25 times the usual ones are the same as strengths that are so much lower."""
    cautious = replace(ELSEWHERE, gamma_c=1.875, gamma_s=1.4375, seismic_factors=(1.875, 1.4375))
    bars = {"diameter": 0.016, "spacing": 0.15}
    found = sf.concrete.check_columns(analyse(cautious), sf.concrete.Reinforcement(fck=30e3, fyk=500e3, **bars))
    weaker = sf.concrete.check_columns(analyse(EN), sf.concrete.Reinforcement(fck=24e3, fyk=400e3, **bars))
    assert found.capacity_factor == approx(weaker.capacity_factor, rel=1e-3)


def test_a_variant_of_spain_keeps_the_spanish_clauses(analyse):
    design = sf.concrete.design(analyse(replace(SPAIN, name="Precast", cover_deviation=0.005)))
    assert check(design, "A1, storey 1", "Least steel on each face").capacity > 0
    assert "Código Estructural 33.1" in [entry.clause for entry in design.verdict.entries if entry.state == "met"]
