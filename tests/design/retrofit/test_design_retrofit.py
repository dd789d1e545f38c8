from copy import copy
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import sismofem as sf
from sismofem.design.concrete.assessment.cases import BROKEN
from sismofem.design.concrete.assessment.limit_states import Failure
from sismofem.design.retrofit.sizing import Sizer
from sismofem.design.retrofit.trials import Bench
from tests.design.concrete.assessment.test_verdict import worst
from tests.design.old_frames import block, cage, pairs, reinforced, towers
from tests.random_buildings import redrawing

SITE = sf.EC8(0.3, "B")
BAYS = {"x": ["A1-B1", "A2-B2"], "y": ["A1-A2", "B1-B2"]}
pytestmark = pytest.mark.filterwarnings("ignore:EN 1998 asks for three records")


def repeated(retrofit, pair, model=None):
    return sf.time_history(model or retrofit.model, pair, retrofit.damping, gravity={"G": 1, "Q": 0.3}, p_delta=True)


@pytest.fixture(scope="module")
def records():
    return pairs(SITE, 2)


@pytest.fixture(scope="module")
def retrofit(records):
    return sf.design_retrofit(reinforced(block()), records, bays=BAYS, drift_ratio=0.005)


def test_the_saved_model_meets_the_target_under_every_pair_with_no_weight_in_its_braces(retrofit, records, tmp_path):
    retrofit.model.save(tmp_path / "braced.json")
    runs = [repeated(retrofit, pair, sf.Model.load(tmp_path / "braced.json")) for pair in records]
    assert retrofit.success and retrofit.assessment.governing.passed and retrofit.runs <= 8
    assert not retrofit.passed and "three records" in retrofit.assessment.verdict.open[0].reason
    assert 0.003 < max(run.peak_drift_ratios.max() for run in runs) <= 0.82 * 0.005
    for device in retrofit.devices:
        assert runs[0].link_force(device.link)[0] == 0
        assert device.stroke == pytest.approx(max(np.abs(run.link_deformation(device.link)).max() for run in runs))
        assert device.energy == pytest.approx(max(plastic_work(run, device) for run in runs), rel=0.1)


def plastic_work(run, device):
    force = run.link_force(device.link)
    plastic = run.link_deformation(device.link) - force / device.stiffness
    return force[1:] @ np.diff(plastic)


def assert_makes_sense(retrofit):
    """Few types, no brace weaker than the one above it, and few that never yield."""
    assert len({(device.strength, device.stiffness) for device in retrofit.devices}) <= 3
    for bay in {device.bay for device in retrofit.devices}:
        upwards = [device for device in retrofit.devices if device.bay == bay]
        assert upwards[0].storey == "1"
        assert all(lower.strength >= upper.strength for lower, upper in pairwise(upwards))
    assert np.mean([device.ductility > 1 for device in retrofit.devices]) >= 0.85


def test_the_devices_are_of_few_types_and_step_down(retrofit, records):
    assert_makes_sense(retrofit)
    assert max(device.ductility for device in retrofit.devices) <= 12
    of_one_type = sf.design_retrofit(block(), records[:1], BAYS, 0.002, types=1, check_records=1)
    assert of_one_type.success and len(of_one_type.type_table()) == 1


def test_the_confirmation_can_be_repeated_and_is_of_other_records(retrofit, records):
    confirmation = retrofit.confirmation
    assert confirmation.passed and len(confirmation.records) == 3
    for pair, drifts in zip(confirmation.records.values(), confirmation.drift_ratios, strict=True):
        assert repeated(retrofit, pair).peak_drift_ratios == pytest.approx(drifts)
        for given in records:
            assert abs(np.corrcoef(pair["x"].acceleration[:200], given["x"].acceleration[:200])[0, 1]) < 0.5


def test_a_miss_on_the_engineers_other_records_counts_and_changes_no_damper(records):
    def design(scale):
        others = [{axis: record.scaled(scale) for axis, record in records[1].items()}]
        return sf.design_retrofit(block(), records[:1], BAYS, 0.001, check_records=others)

    with pytest.warns(sf.SismofemWarning, match="NOT confirmed.* 1 of 1 others"):
        missed = design(3)
    met = design(0.5)
    assert met.success and not missed.success and missed.drift_ratios.max() <= 0.001
    assert missed.devices == met.devices
    with pytest.raises(sf.InputError, match="would confirm nothing"):
        sf.design_retrofit(block(), records, BAYS, check_records=records[1:])


def test_an_artificial_record_that_is_missed_is_sized_for_and_replaced(records, monkeypatch):
    def twice_as_strong_at_first(motions, count, batch):
        scale = 1.0 if batch else 2.0
        return {f"batch {batch}": {axis: record.scaled(scale) for axis, record in records[1].items()}}

    monkeypatch.setattr("sismofem.design.retrofit.confirmation.like_these", twice_as_strong_at_first)
    retrofit = sf.design_retrofit(block(), records[:1], BAYS, 0.002)
    assert retrofit.success and retrofit.confirmation.redesigns == 1
    assert list(retrofit.confirmation.records) == ["batch 1"] and len(retrofit.records) == 1
    (missed,) = twice_as_strong_at_first(None, 1, 0).values()
    assert repeated(retrofit, missed).peak_drift_ratios.max() <= 0.002


def test_nothing_is_sized_from_a_run_that_collapsed(records, monkeypatch):
    drifts, sized_from = [], []
    first, resized, shake = Sizer.first, Sizer.resized, Bench.shake

    def far_too_weak(self, aim):
        dampers = first(self, aim)
        return dampers._replace(stiffness=dampers.stiffness / 100, strength=dampers.strength / 100)

    def noted(self, trial, motion):
        run = shake(self, trial, motion)
        drifts.append(run.drift)
        return run

    def watched(self, trial, *rest, **options):
        sized_from.append(trial.drift)
        return resized(self, trial, *rest, **options)

    monkeypatch.setattr(Sizer, "first", far_too_weak)
    monkeypatch.setattr(Sizer, "resized", watched)
    monkeypatch.setattr(Bench, "shake", noted)
    strong = [{axis: record.scaled(2) for axis, record in records[0].items()}]
    retrofit = sf.design_retrofit(reinforced(block()), strong, BAYS, check_records=records[1:])
    assert drifts[0] > 0.02 and max(sized_from) <= 0.02
    assert retrofit.drift_ratios.max() <= 0.005


def test_only_the_open_storey_under_infills_gets_dampers(records):
    building = block()
    building.infill("A1-B1-B2-A2-A1", sf.Infill([sf.Leaf(0.12, fb=10e3, fm=5e3)]), storeys=2)
    retrofit = sf.design_retrofit(building, records[:1], BAYS, 0.002, check_records=1)
    assert retrofit.success and {device.storey for device in retrofit.devices} == {"1"}


def test_a_break_in_the_only_earthquake_run_leaves_the_capacity_unknown(retrofit):
    assessment = copy(retrofit.assessment)
    state = assessment.governing
    first = Failure("A1-B1, storey 1", member=0, end=0, check=BROKEN, case="record 1", acceleration=0.0)
    assessment.limit_states = {"SD": replace(state, first_failure=first, broken=np.ones_like(state.broken))}
    assert "the capacity is not known" in assessment.verdict and "0.000" not in assessment.verdict
    assert assessment.outcome_table()["Capacity"] == [None]


def test_it_names_the_members_that_dampers_cannot_save(records):
    """The 5 m beams have next to no stirrups, and a heavy wall on them."""
    building = block()
    building.facade_load("G", 25, 1)
    cages = {"columns": cage(0.35, 0.35), "beams": cage(0.3, 0.45, hoop=0.004, spacing=0.6)}
    with pytest.warns(sf.SismofemWarning) as said:
        real = sf.concrete.as_built(building, cages)
        retrofit = sf.design_retrofit(real, records[:1], BAYS, check_records=1, profile="Spain")
    assert retrofit.assessment.profile.most_cot_theta == 2  # The Código Estructural's; EN 1992-1-1 has 2.5.
    assert {"A1-B1, storey 1", "A2-B2, storey 1"} <= set(retrofit.beyond_dampers)
    assert not any(name.startswith(("A1,", "B2,")) for name in retrofit.beyond_dampers)
    assert not retrofit.passed and any("cannot save" in str(each.message) for each in said)
    assert "Members that still fail" in str(retrofit)


def test_a_building_that_is_turned_and_in_site_coordinates_gets_the_same_design(records):
    model = reinforced(block(y=(0, 6))).model
    turned = model.copy()
    redrawing._turn(turned, 30)
    shift = np.array([447_000.0, 4_115_000.0, 0])
    turned._data.nodes = [tuple(node + shift) for node in turned._data.nodes]
    turned._data.decks = [
        deck._replace(rings=tuple(tuple(tuple(point + shift[:2]) for point in ring) for ring in deck.rings))
        for deck in turned._data.decks
    ]
    corners = {"x": [[(0, 0), (5, 0)], [(0, 6), (5, 6)]], "y": [[(0, 0), (0, 6)], [(5, 0), (5, 6)]]}
    cos, sin = np.cos(np.radians(30)), np.sin(np.radians(30))
    on_site = {axis: np.array(bays) @ [[cos, sin], [-sin, cos]] + shift[:2] for axis, bays in corners.items()}

    plain = sf.design_retrofit(model, records[:1], corners, check_records=1)
    other = sf.design_retrofit(turned.copy(), records[:1], on_site, check_records=1)
    assert other.angle == pytest.approx(30) and other.passed == plain.passed
    assert [d.strength for d in other.devices] == pytest.approx([d.strength for d in plain.devices], rel=0.01)
    assert other.drift_ratios == pytest.approx(plain.drift_ratios, rel=0.02)
    assert other.foundations[0].added_x == pytest.approx(plain.foundations[0].added_x, rel=0.02)
    again = repeated(other, other.ground(records[0]))
    assert again.peak_link_deformations[other.links[0]] == pytest.approx(other.devices[0].stroke)


def test_the_forces_on_the_foundations_are_the_reactions(retrofit, records):
    footing = retrofit.foundations[0]
    reactions = np.concatenate([repeated(retrofit, pair).reaction(footing.node)[:, 2] for pair in records])
    assert (footing.gravity, footing.least, footing.most) == pytest.approx(
        (reactions[0], reactions.min(), reactions.max()), abs=0.03 * reactions.max()
    )
    assert len(retrofit.foundations) == 4 and footing.added_x > 0 and footing.added_y > 0
    assert all(0 < column.added_tension < column.most - column.least for column in retrofit.columns)


def test_its_report(retrofit, tmp_path):
    page = sf.write_report(retrofit, tmp_path / "retrofit.html", "es").read_text(encoding="utf-8")
    assert "Refuerzo con disipadores" in page and "Fuerzas en los cimientos" in page
    assert "Registros para los que no se dimensionó" in page


def test_each_tower_of_an_elastic_model_gets_its_own_dampers(records):
    bays = {"x": ["A1-B1", "A2-B2", "C1-D1", "C2-D2"], "y": ["A1-A2", "B1-B2", "C1-C2", "D1-D2"]}
    retrofit = sf.design_retrofit(towers(), records[:1], bays=bays, drift_ratio=0.002, layout="diagonal")
    assert retrofit.success and not retrofit.passed
    assert "members are NOT checked" in " ".join(retrofit.warnings)
    assert repeated(retrofit, records[0]).peak_drift_ratios.max() <= 0.002
    assert len({device.storey for device in retrofit.devices}) >= 3


def test_a_building_that_meets_the_target_gets_none(records):
    retrofit = sf.design_retrofit(block(), records[:1], bays=BAYS, drift_ratio=0.03)
    assert retrofit.success and not retrofit.devices and retrofit.runs == 1


@pytest.mark.parametrize(
    ("bays", "target", "reason"),
    [
        ({"x": BAYS["x"]}, 0.002, "along Y. None of the bays braces it"),
        ({"x": ["A1-B1"], "y": ["A1-A2"]}, 0.001, "It twists"),
        (BAYS, 0.000004, "columns beside the braces stretch"),
    ],
)
def test_what_cannot_be_done_is_no_success(records, bays, target, reason):
    with pytest.warns(sf.SismofemWarning, match=reason):
        retrofit = sf.design_retrofit(block(), records[:1], bays=bays, drift_ratio=target)
    assert not retrofit.success and retrofit.runs <= 5
    assert repeated(retrofit, records[0]).peak_drift_ratios.max() > target


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bays": ["A1-B1"]}, "bays of each direction"),
        ({"bays": {}}, "bays is empty"),
        ({"bays": {"y": ["A1-B1"]}}, "does not run along Y"),
        ({"bays": {"x": [((0, 1), (5, 1))]}}, "no storey has a column or wall at both ends"),
        ({"drift_ratio": 0.5}, "give a fraction"),
        ({"types": 0}, "types"),
        ({"check_records": 0}, "check_records"),
        ({"check_records": 500}, "at most 50"),
        ({"check_records": [sf.Record([0, 1, 0], 0.02)]}, "no record of check_records acts along Y"),
    ],
)
def test_bad_input_names_its_remedy(records, options, message):
    with pytest.raises(sf.InputError, match=message):
        sf.design_retrofit(block(), records, **{"bays": BAYS, **options})


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
def test_the_top_bars_of_a_flat_slab_count_in_punching():
    building = sf.Building([0, 5, 10], [0, 5, 10], [3], sf.Material(30e6, 0.2, density=2.5), mesh=2.5)
    building.slab("meshed", 0.25)
    building.columns(sf.Section.rectangle(0.4, 0.4))
    weak = pairs(sf.EC8(0.02, "B"), duration=4)
    model = sf.concrete.as_built(building, cage())
    retrofit = sf.design_retrofit(model, weak, bays=BAYS, drift_ratio=0.03, check_records=1, slab_steel=0.008)
    check = worst(retrofit.assessment, "punching", "slab over B2, storey 1")
    d = 0.25 - 0.03 - 0.016
    strength = 0.12 * (1 + (0.2 / d) ** 0.5) * (0.8 * 20) ** (1 / 3)
    assert check.capacity == pytest.approx(1e3 * strength * (1.6 + 4 * np.pi * d) * d, rel=2e-3)
