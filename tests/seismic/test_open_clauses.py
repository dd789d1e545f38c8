"""What the analysis cannot vouch for prevents a pass, and reaches the design if it binds that too."""

import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.clause import DESIGN
from sismofem.codes.verdict.verdict import Verdict
from sismofem.solvers.linear.modal import ModeFinder
from tests.seismic.buildings import block, frame, says

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
EC8, NCSE = sf.EC8(0.1, "B", q=3), sf.NCSE02(0.1, C=1.3, mu=1)


def binding(analysis):
    """The clauses that would stop a design."""
    findings = [finding for finding in analysis._findings if DESIGN in finding.clause.stages]
    return {str(finding.clause) or finding.clause.title for finding in findings if finding.reason or finding.failing}


@pytest.mark.parametrize(("site", "profile"), [(EC8, "EN"), (NCSE, "Spain")])
def test_a_sound_building_leaves_nothing_open_and_names_its_profile(site, profile):
    analysis = sf.seismic_analysis(frame([3, 3]), site)
    assert isinstance(analysis.verdict, Verdict) and analysis.verdict.passed and not binding(analysis)
    assert f"profile {profile}" in str(analysis) and analysis.profile.title in analysis.assumptions[0]
    for check in analysis.checks:
        assert float(check.working[-1].rpartition("= ")[2]) == approx(check.demand, rel=1e-4)


def test_a_load_case_in_no_combination_is_open():
    b = frame([3])
    b.floor_load("SDL", 3)
    analysis = sf.seismic_analysis(b, EC8)
    assert "SDL" in analysis.verdict.open[0].reason and "INCOMPLETE" in analysis.verdict
    assert not analysis.passed and binding(analysis)
    assert sf.seismic_analysis(b, EC8, actions={"SDL": "ignore"}).passed


def test_theta_binds_a_design_but_drift_does_not():
    drifting, unstable = (sf.seismic_analysis(block(k), sf.EC8(ag, "B", q=3)) for k, ag in ((2e4, 0.5), (5e3, 0.01)))
    assert not drifting.passed and not binding(drifting)
    assert binding(unstable) == {"EN 1998-1 4.4.2.2"}


def test_what_only_a_design_depends_on():
    light = sf.seismic_analysis(block(1e5, load=400), EC8)
    assert light.passed and binding(light) == {"EN 1998-1 3.2.4"}
    assert not sf.seismic_analysis(block(1e5, load=400), EC8, p_delta=True).passed
    untwisted = sf.seismic_analysis(block(1e5), EC8, torsion=None)
    assert untwisted.passed and binding(untwisted) == {"EN 1998-1 4.3.2"}


def test_uncracked_concrete_is_open_only_where_cracking_could_fail_it():
    stiff, slender = (sf.seismic_analysis(frame([3] * 3, column, None), EC8) for column in (0.6, 0.3))
    assert stiff.passed and says(stiff, "Gross stiffness")
    assert all(check.passed for check in slender.checks) and "EN 1998-1 4.3.1(6)" in binding(slender)


def test_idle_stubs_do_not_hide_uncracked_concrete():
    b = frame([3] * 3, 0.3, None)
    model, corner = b.model.copy(), b.node_at("A1", 1)
    for n in range(100):
        tip = model.add_node(-0.3, -0.01 * n, 3)
        model.add_frame(corner, tip, sf.Section.rectangle(0.05, 0.05), sf.Material(210e6))
    assert "EN 1998-1 4.3.1(6)" in binding(sf.seismic_analysis(model, EC8))


def test_the_soil_cuts_no_more_than_30_per_cent():
    b = frame([3, 3])
    fixed = sf.seismic_analysis(b, NCSE)
    b.springs(ux=1.5e3, uy=1.5e3, uz=2e5, rx=3e4, ry=3e4)
    sprung = sf.seismic_analysis(b, NCSE)
    assert sprung.spectrum["x"].by_floor.shear[0, 0] < 0.6 * fixed.base_shear["x"]
    assert sprung.storeys["x"].shear[0] == approx(0.7 * fixed.base_shear["x"], rel=0.01)
    assert says(sprung, "30 %")


def test_a_stiff_soil_raises_nothing_and_needs_no_modes_on_a_fixed_base(monkeypatch):
    b = frame([3, 3])
    b.springs(ux=1e6, uy=1e6, uz=1e6, rx=1e6, ry=1e6)
    searches, find = [], ModeFinder.find
    monkeypatch.setattr(ModeFinder, "find", lambda self, *args: searches.append(self.system) or find(self, *args))
    sprung = sf.seismic_analysis(b, NCSE)
    assert sprung.storeys["x"].shear[0] == approx(sprung.spectrum["x"].by_floor.shear[0, 0])
    assert all(system.structure.springs.k.max() == 1e6 for system in searches)


def test_infills_on_one_side_double_the_accidental_torque():
    def torque_for_the_shear(lines):
        b = frame([3])
        for line in lines:
            b.infill(line, sf.Infill([sf.Leaf(0.12, 10e3, 5e3)]))
        analysis = sf.seismic_analysis(b, EC8)
        twisted, bare = (result["x"].by_floor.torque[0] for result in (analysis.earthquake, analysis.spectrum))
        return (twisted - bare) / (analysis.structure.floors.masses[0] * EC8(analysis.periods["x"]))

    assert torque_for_the_shear(["A1-C1", "A3-C3"]) == approx(0.05 * 12, rel=0.01)
    assert torque_for_the_shear(["A1-C1"]) == approx(0.1 * 12, rel=0.01)


@pytest.mark.parametrize("level", [None, 1])
def test_isolators_under_columns_or_on_them_limit_q_to_one_and_a_half(level):
    b = frame([3, 3])
    b.isolators(sf.Bilinear(1500, 100, 0.1), level=level)
    allowed, too_high = (sf.seismic_analysis(b, sf.EC8(0.05, "B", q=q)) for q in (1.5, 3))
    assert allowed.passed
    assert not too_high.passed and binding(too_high) == {"EN 1998-1 10.10"}
    assert [topic.checked for topic in allowed.coverage if topic.name == "isolators"] == [False]
