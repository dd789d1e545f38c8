"""What the design says of a building as a whole: its concrete, and how many of its members fail."""

from math import hypot

import pytest
from pytest import approx

import sismofem as sf
from sismofem.units import g
from tests.design.small import CALM

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
CONCRETE, R = sf.Material(30e6, 0.2, density=2.5), sf.Section.rectangle


def bay(kind="rigid", thickness=0.2, **slab):
    """5 m by 4 m and 3 m high, with columns of 400 mm and beams of 300×500."""
    b = sf.Building([0, 5], [0, 4], [3], CONCRETE, mesh=2, net_weight=True)
    b.slab(kind, thickness, **slab)
    b.columns(R(0.4, 0.4))
    b.beams(R(0.3, 0.5))
    return b


def counted(building):
    return sf.concrete.design(sf.seismic_analysis(building, CALM)).quantities.concrete


def weighed(building):
    weight = sf.static(building, {"own": {"G": 1}})["own"].all_reactions[:, 2].sum()
    return weight / (2.5 * g)


@pytest.mark.parametrize("kind", ["rigid", "meshed"])
def test_a_pitched_roof_and_its_beams_count_once(kind):
    """The slab ends on the axes, so it has half of the width of each beam, and a quarter of each column."""
    b = bay(kind)
    b.pitched_roof([(0, 2), (5, 2)], 0.8)
    stretch = hypot(1, 0.8 / 2)
    slab = 5 * 4 * 0.2 * stretch
    columns = 4 * (0.16 * 3 - 0.04 * 0.2 * stretch)
    eaves = 2 * 4.6 * (0.3 * 0.5 - 0.15 * 0.2 * stretch)
    rafters = 2 * 3.6 * stretch * (0.3 * 0.5 - 0.15 * 0.2)
    assert counted(b) == approx(slab + columns + eaves + rafters, rel=0.005)


@pytest.mark.parametrize("kind", ["rigid", "meshed"])
@pytest.mark.parametrize("blocks", [0.0, 0.5])
def test_a_waffle_slab_is_solid_where_its_heads_meet_the_columns_and_beams(kind, blocks):
    """A square metre of each head is in the slab, and 0.8 m of each end of each beam is in a head."""
    b = bay(kind, 0.3, ribs=sf.Ribs(0.12, 0.8, 0.05, blocks=blocks), heads=2.0)
    voids = 0.25 * (0.68 / 0.8) ** 2
    slab = 20 * 0.3 - 16 * voids
    columns = 4 * (0.16 * 3 - 0.04 * 0.3)
    beams = 16.4 * (0.3 * 0.5 - 0.15 * 0.3) + 10 * 0.15 * voids
    of_blocks = (16 - 10 * 0.15) * voids * blocks / 2.5
    assert counted(b) == approx(slab + columns + beams, rel=1e-3)
    assert weighed(b) == approx(slab + columns + beams + of_blocks, rel=1e-3)


def test_a_saved_model_keeps_the_slopes_and_the_heads_of_its_decks(tmp_path):
    b = bay("rigid", 0.3, ribs=sf.Ribs(0.12, 0.8, 0.05))
    b.pitched_roof([(0, 2), (5, 2)], 0.8)
    b.model.save(tmp_path / "roof.json")
    decks = sf.Model.load(tmp_path / "roof.json").freeze().data.decks
    assert sorted(deck.slopes[1] for deck in decks) == approx([-0.4, 0.4])
    assert [deck.solid_parts for deck in decks] == [deck.solid_parts for deck in b.model.freeze().data.decks]
    assert all(deck.solid_parts for deck in decks)


def test_the_steps_of_a_stair_weigh_but_are_not_counted():
    b = bay(holes=[[(0.2, 0.2), (2.6, 3.8)]])
    b.stairs([(0.8, 0.2), (0.8, 2.6), (2, 2.6), (2, 0.2)], 1.1, 0.18, riser=0.175)
    steps = 2 * 2.4 * 1.1 * 0.175 / 2
    assert weighed(b) - counted(b) == approx(steps, abs=0.01)


@pytest.mark.parametrize(("q", "line"), [(1.5, 0.2501), (6.0, 2.0)], ids=["seismic joint", "q"])
def test_neither_a_storey_nor_the_building_is_a_member_that_fails(q, line):
    b = bay()
    b.columns(R(0.5, 0.5))
    boundary = [(-line, -9), (-line, 9)]
    analysis = sf.seismic_analysis(b, sf.EC8(0.1, "B", q=q), property_line=boundary)
    verdict = sf.concrete.design(analysis).verdict
    assert "Design NOT MET. Clauses that fail: 1." in verdict


def on_a_raft(overhang):
    b = bay()
    b.floor_load("G", 40)
    b.raft(0.8, 5000, outline=[(-overhang, -overhang), (5 + overhang, 4 + overhang)])
    return sf.concrete.design(sf.seismic_analysis(b, CALM), foundations=sf.foundations.Ground(42))


def test_a_raft_that_fails_in_bearing_is_advised_an_overhang_that_works():
    """The block weighs 800 + 7.7 × 24.5 = 990 kN and the raft 20 kPa, so it needs 990 / 22 = 45 m².

    With an overhang of 1 m it has 42 m², and with 1.25 m it has 49 m².
    """
    (advice,) = {advice for check, advice in on_a_raft(0.5).failures if check.member.startswith("Soil")}
    assert "by about 0.75 m on every side" in advice
    assert not [check for check, _ in on_a_raft(1.25).failures if check.member.startswith("Soil")]


def test_the_report_measures_the_building_and_not_its_raft(tmp_path):
    page = sf.write_report(on_a_raft(1.25).analysis, tmp_path / "report.html", "en")
    assert "measures 5.00 by 4.00 m" in page.read_text(encoding="utf-8")
