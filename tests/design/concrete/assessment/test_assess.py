import numpy as np
import pytest

import sismofem as sf
from sismofem.design.concrete.assessment import pushes
from sismofem.design.concrete.assessment.cases import first_of_largest, worst_first
from sismofem.units import g
from sismofem.viz.language import spanish
from tests.design.old_frames import block, cage, cantilever, pairs, reinforced, towers

SITE = sf.EC8(0.25, "B")
pytestmark = pytest.mark.filterwarnings("ignore:Along .* has lost over a fifth")


@pytest.fixture(scope="module")
def column():
    return cantilever(cage())


@pytest.fixture(scope="module")
def soft():
    building = block()
    building.infill("A1-B1-B2-A2-A1", sf.Infill([sf.Leaf(0.12, 10e3, 5e3)]), storeys=2)
    return sf.assess(reinforced(building, spacing=0.25, open_hoops=True), sf.EC8(0.35, "C"))


def test_a_cantilever_is_its_own_oscillator(column):
    result = sf.assess(column, SITE)
    assert [push.name for push in result.pushes] == ["+X, uniform", "-X, uniform", "+X, modal", "-X, modal"]
    push, state = result.pushes[0], result.limit_states["SD"]
    target = push.target(1)
    assert (push.pattern.mass, push.pattern.participation) == pytest.approx((400 / g, 1))
    assert target.period > 0.5
    assert target.displacement == pytest.approx(SITE(target.period) * (target.period / 2 / np.pi) ** 2, rel=0.01)
    assert state.demands[0, 0, 0] == pytest.approx(target.displacement / 2.5, rel=0.01)
    assert state.ratios[0, 1, 0] < 0.01  # The free end only turns.
    plain = sf.pushover(column, "x", target.displacement, gravity="G", p_delta=True, node=1, steps=30)
    assert target.base_shear == pytest.approx(plain.base_shear[-1], rel=0.02)
    assert push.pushover.base_shear == pytest.approx(push.base_shear, abs=1e-3)


@pytest.mark.parametrize("name", ["DL", "SD", "NC"])
def test_the_capacity_is_the_acceleration_at_which_the_verdict_turns(column, name):
    state = sf.assess(column, SITE, limit_states=name).limit_states[name]
    at_the_limit = 0.25 * state.capacity / state.acceleration
    below, above = (sf.assess(column, sf.EC8(share * at_the_limit, "B"), limit_states=name) for share in (0.98, 1.02))
    assert below.passed and not above.passed
    assert above.first_failure[1:4] == (0, 0, "chord rotation")


def test_neither_division_nor_the_way_it_is_drawn_changes_the_verdict():
    lopsided = cage(top=(4, 0.02), bottom=(2, 0.016))
    found = [sf.assess(cantilever(lopsided, **way), SITE) for way in ({}, {"pieces": 3}, {"downwards": True})]
    capacities = [[state.capacity for state in result.limit_states.values()] for result in found]
    assert capacities[1:] == [pytest.approx(capacities[0], rel=0.01)] * 2
    # The sense that pulls the heavier steel is the stronger, and turns less before it fails.
    strong, weak = sorted(found[0].pushes[:2], key=lambda push: -push.base_shear.max())
    at_failure = [push.target(push.first_failure("NC").intensity).displacement for push in (strong, weak)]
    assert at_failure[0] / at_failure[1] == pytest.approx((2 * 16**2 / (4 * 20**2)) ** 0.45, rel=0.02)


def test_less_knowledge_lowers_the_capacity_and_a_short_column_fails_in_shear():
    short = cantilever(cage(top=(4, 0.025), hoop=0.006, spacing=0.3), length=1.0)
    full, normal = (sf.assess(short, SITE, knowledge=level).first_failure for level in ("KL3", "KL2"))
    with pytest.warns(sf.SismofemWarning, match="only from knowledge level KL2"):
        limited = sf.assess(short, SITE, knowledge="KL1").first_failure
    assert limited.acceleration < normal.acceleration < full.acceleration
    assert normal.check == "shear"


def test_a_design_spectrum_does_not_lower_the_demand(column):
    for design, elastic in ((sf.EC8(0.25, "B", q=3.9), SITE), (sf.NCSE02(0.23, C=1.3, mu=3), sf.NCSE02(0.23, C=1.3))):
        reduced, whole = (sf.assess(column, site, limit_states="SD") for site in (design, elastic))
        assert reduced.governing.ratios == pytest.approx(whole.governing.ratios)
        assert "q or μ is ignored" in reduced.warnings[0]
    periods = np.linspace(0, 4, 81)
    with pytest.warns(sf.SismofemWarning, match="TC = 0.50 s. If it was divided by q"):
        sf.assess(column, sf.TableSpectrum(periods, SITE(periods)))


def test_an_open_ground_floor_fails_in_its_columns(soft):
    state = soft.limit_states["SD"]
    assert not soft.passed and len(soft.pushes) == 16
    assert {name for name, fails in zip(soft.names, state.failing, strict=True) if fails} == {
        f"{place}, storey 1" for place in ("A1", "A2", "B1", "B2")
    }
    assert "storey 1" in soft.first_failure.name and soft.first_failure.name in soft.verdict
    assert {"foundations", "higher modes"} <= {topic.name for topic in soft.coverage if not topic.checked}
    assert np.nanmax(soft.frame_ratios("SD")) == state.ratios.max()
    assert soft.pushes[0].pattern.participation == pytest.approx(1)
    totals = soft.pushes[0].pattern.loads @ soft.structure.rigid_body(np.array([2.5, 2, 0]))
    assert np.abs(totals[[0, 1, 5]]) == pytest.approx([1, 0, 0.05 * 4], abs=1e-9)


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_report_shows_the_damage_and_marks_recalled_rules(soft, tmp_path, language):
    page = sf.write_report(soft, tmp_path / "assessment.html", language).read_text(encoding="utf-8")
    words = spanish() if language == "es" else {}
    for phrase in ("Seismic assessment", "recalled", "higher modes", "significant damage"):
        assert words.get(phrase, phrase) in page
    assert page.count("<figcaption>" + words.get("Damage", "Damage")) == 3


def test_histories_agree_with_n2_and_weak_records_are_scaled_up(column):
    records = [pair["x"] for pair in pairs(SITE, 3, duration=10)]
    pushed = sf.assess(column, SITE, limit_states="SD").governing
    with pytest.warns(sf.SismofemWarning, match="fall short of the site's spectrum"):
        weak = sf.assess(column, SITE, [record.scaled(0.3) for record in records], limit_states="SD")
    mean = np.mean([case.at(1).demands[0, 0, 0] for case in weak.cases])  # which is what N2 estimates
    assert mean == pytest.approx(pushed.demands[0, 0, 0], rel=0.4)
    given = sf.assess(column, None, records, limit_states="SD").governing
    runs = [sf.time_history(column, {"x": record}, gravity="G", p_delta=True) for record in records]
    assert given.demands[0, 0, 0] == pytest.approx(max(run.members.peak_chord_rotations[0, 0, 0] for run in runs))


def test_a_collapse_fails_every_limit_state_from_there_on(column):
    with pytest.warns(sf.SismofemWarning):
        result = sf.assess(column, None, pairs(SITE)[0]["x"].scaled(12))
    assert not any(state.passed for state in result.limit_states.values())
    assert not sf.assess(cantilever(cage(), length=4.0, load=1200.0), sf.EC8(0.7, "D")).limit_states["NC"].stands


def test_towers_are_refused_by_n2_and_assessed_by_histories():
    real = reinforced(towers())
    with pytest.raises(sf.InputError, match="another tower or block. Give records="):
        sf.assess(real, SITE)
    with pytest.warns(sf.SismofemWarning, match="three records"):
        result = sf.assess(real, None, pairs(sf.EC8(0.05, "B"), duration=4), limit_states="SD", secondary="beams")
    assert result.governing.passed and not result.passed
    assert [entry.clause for entry in result.verdict.open] == ["EN 1998-3 4.4.5"]
    assert (result.primary == ~result.structure.members.beam).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"site": None}, "give sf.EC8 or sf.NCSE02"),
        ({"site": SITE.vertical}, "vertical spectrum"),
        ({"limit_states": "ULS"}, "Unknown limit state"),
        ({"limit_states": ()}, "is empty"),
        ({"knowledge": "KL4"}, "Unknown knowledge level"),
        ({"eccentricity": 5}, "a fraction"),
        ({"secondary": 0}, "Every member is secondary"),
    ],
)
def test_bad_input_names_its_remedy(column, options, message):
    with pytest.raises(sf.InputError, match=message):
        sf.assess(column, **{"site": SITE, **options})


def test_an_elastic_model_is_refused():
    with pytest.raises(sf.InputError, match="as_built"):
        sf.assess(block(), SITE)


def test_pushes_in_threads_give_the_same_digits_as_pushes_in_turn(monkeypatch):
    real, found = reinforced(block(storeys=(3.2,))), []
    for has_second_core in (False, True):
        monkeypatch.setattr(pushes, "second_core", lambda has=has_second_core: has)
        monkeypatch.setattr(pushes, "cores", lambda: 3)
        result = sf.assess(real, SITE, limit_states="SD", eccentricity=0)
        found.append([(push.name, push.base_shear.tolist(), push.usage.ratios.tolist()) for push in result.pushes])
    assert found[0] == found[1] and len(found[0]) == 8


def test_of_members_that_differ_only_by_round_off_the_first_is_named():
    ratios = np.array([0.5, 2.0, np.inf, 2 + 1e-8, 2.001, 0.5 + 1e-9, np.inf])
    assert worst_first(ratios).tolist() == [2, 6, 4, 1, 3, 0, 5]
    assert [first_of_largest(ratios[[0, 1, 3]]), first_of_largest(ratios[[0, 1, 4]])] == [1, 2]
