"""Designed buildings, checked again from the analysis and the cages alone."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.seismic.combining.by_combination import Combinations

from .frames import BEAM, COLUMN, FCD, FYD, building, checks, designed, face_area

SITES = {"DCL": sf.EC8(0.15, "C", q=1.5), "DCM": sf.EC8(0.25, "C", q=3.6), "DCH": sf.EC8(0.25, "C", q=5.4)}
TEE = sf.Section.polygon(
    [(-0.15, 0), (0.15, 0), (0.15, 0.4), (0.5, 0.4), (0.5, 0.55), (-0.5, 0.55), (-0.5, 0.4), (-0.15, 0.4)]
)


@cache
def design_of(name):
    return designed(building(column=sf.Section.rectangle(0.5, 0.5) if name == "DCH" else COLUMN), SITES[name])


@cache
def exact(section, bars):
    return sf.concrete.ConcreteSection(section, [(y, z, np.pi * d**2 / 4) for y, z, d in bars], 30e3)


def resistance(design, frame, at, N, My):
    section = exact(design.structure.data.frames[frame].section, design.detailing(frame, at).bars)
    low, high = 0.0, 5000.0
    for _ in range(18):
        low, high = (
            ((low + high) / 2, high)
            if section.capacity_factor(N, My * (low + high) / 2) > 1
            else (low, (low + high) / 2)
        )
    return low


def assert_resists(design, every=1):
    """Every sign of every ultimate combination, at the faces and in the middle, on the exact failure surface."""
    structure, signs = design.structure, np.array(list(product((1, -1), repeat=3)))
    ultimate = Combinations("test", {n: c for n, c in design.analysis.combinations.items() if c.situation != "service"})
    for frame in np.flatnonzero(np.isfinite(design.utilisation))[::every].tolist():
        near, far = structure.frames.faces[frame] / structure.frames.length[frame]
        for at in (near, (1 + near - far) / 2, 1 - far) if near + far < 1 else ():
            cage = design.detailing(frame, at)
            forces = ultimate.evaluate(lambda s, at=at, frame=frame: s.frame_forces(at, [frame])[:, 0])
            for signed, peak in zip(*forces, strict=True):
                demands = signed[[0, 4, 5]] + signs * peak[[0, 4, 5]]
                assert exact(structure.data.frames[frame].section, cage.bars).capacity_factor(*demands.T).min() >= 1
                depth = np.ptp(np.array(structure.data.frames[frame].section.outline)[:, 1]) - 0.04
                assert cage.hoop_areas[1] * 0.9 * depth * FYD * 2.5 >= abs(signed[2]) + peak[2]


@pytest.mark.parametrize("name", SITES)
def test_the_cages_resist_the_analysis_and_are_real(name):
    design = design_of(name)
    assert design.passed
    assert design.ductility == name
    assert_resists(design, every=11)
    for frame in range(len(design.structure.frames)):
        cage, bars = design.detailing(frame), np.array(design.detailing(frame).bars)
        gaps = np.linalg.norm(bars[:, None, :2] - bars[:, :2], axis=2) - (bars[:, None, 2] + bars[:, 2]) / 2
        assert gaps[~np.eye(len(bars), dtype=bool)].min() >= 0.025 - 1e-9
        half = np.abs(design.structure.data.frames[frame].section.outline[0])
        assert (np.abs(bars[:, :2]) + bars[:, 2:] / 2 + cage.hoop + 0.03 <= half + 1e-9).all()
        assert set(1e3 * bars[:, 2]) <= {12, 14, 16, 20, 25, 32}
    assert 80 < design.quantities.steel / design.quantities.concrete < 190


def test_columns_outdo_their_beams():
    slim = sf.Section.rectangle(0.4, 0.4)
    design = designed(building(column=slim), slab_bars=0)
    names = {design.structure.name_of("frame", n): n for n in range(len(design.structure.frames))}
    left, right, under, over = (
        names[name] for name in ("A1-B1, storey 2", "B1-C1, storey 2", "B1, storey 2", "B1, storey 3")
    )
    beams = max(resistance(design, left, 1, 0, sign) + resistance(design, right, 0, 0, -sign) for sign in (1, -1))
    least = design.analysis.envelope("seismic").max.all_frame_forces[:, :, 0]
    columns = resistance(design, under, 1, least[under, 1], 1) + resistance(design, over, 0, least[over, 0], 1)
    assert design.passed
    assert 1.3 * beams < columns < 1.8 * beams
    (check,) = checks(design, under, "Strong", "head")
    assert (check.demand, check.capacity) == approx((1.3 * beams, columns), rel=0.02)
    assert not checks(design, over, "Strong", "head")  # under the roof
    with_slab = sf.concrete.design(design.analysis, slab_bars=3e-4)
    assert checks(with_slab, under, "Strong", "head")[0].demand > check.demand + 1.3 * 3e-4 * FYD * 0.38


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
def test_as_built_it_forms_a_beam_mechanism_and_nothing_fails_in_shear():
    b = building(column=sf.Section.rectangle(0.4, 0.4))
    members = sf.pushover(sf.concrete.as_built(b, designed(b)), "x", target=0.2, gravity={"G": 1, "Q": 0.3}).members
    states = dict(zip(members.names, members.peak_states, strict=True))
    yielded = members.STATES.index("yielded")
    assert all(min(states[f"{bay}, storey {n}"]) >= yielded for bay in ("A1-B1", "B1-C1") for n in (1, 2))
    assert all(max(states[f"{place}1, storey 2"]) < yielded for place in "ABC")
    assert all(states[f"{place}1, storey 1"][1] < yielded <= states[f"{place}1, storey 1"][0] for place in "ABC")
    assert members.peak_states.max() < members.STATES.index("failed")


def test_top_bars_stop_an_anchorage_past_where_they_are_needed():
    b = building(x=(0, 6), storeys=(3,))
    b.slab("rigid", outline=[(0, 0), (8, 0), (8, 5), (0, 5)])
    for y in (0, 5):
        b.beams(BEAM, along=[(6, y), (8, y)])
    b.floor_load("G", 20)
    design = designed(b)
    schedule = design.schedules()[0]
    for name, span, cut_off in zip(schedule["Beam"], schedule["Clear span"], schedule["Cut-off"], strict=True):
        assert cut_off is None if span < 2 else cut_off is None or cut_off > 0.2 * span + 0.5 + 50 * 0.012, name
    assert any(schedule["Cut-off"])
    assert_resists(design)


@pytest.mark.parametrize(("name", "q", "least"), [("DCM", 3.6, 0.08), ("DCH", 5.4, 0.12)])
def test_hinges_are_confined_and_balanced(name, q, least):
    design = design_of(name)
    mu = 1 + 2 * (q - 1) * max(0.6 / min(design.analysis._worst()[0]["Period"]), 1)
    column = next(n for n in range(99) if design.structure.name_of("frame", n) == "B1, storey 1")
    cage, side = design.detailing(column), design.structure.data.frames[column].section.A ** 0.5
    core, held = side - 0.06 - cage.hoop, np.ptp(np.array(cage.bars)[:, 0]) / (cage.legs[0] - 1)
    omega = sum(cage.hoop_areas) / core * FYD / FCD
    alpha = (1 - 4 * (cage.legs[0] - 1) * held**2 / (6 * core**2)) * (1 - cage.spacing / (2 * core)) ** 2
    nu = -design.analysis.envelope("seismic").min.frame_forces(column, 0)[0] / (side**2 * FCD)
    (check,) = checks(design, column, "Confinement")
    assert (check.demand, check.capacity) == approx((30 * mu * nu * FYD / 200e6 * side / core - 0.035, alpha * omega))
    assert omega >= least
    for beam in design.structure.groups["beams"].frames:
        top, bottom = (face_area(design.detailing(beam), sign) for sign in (1, -1))
        assert bottom >= 0.499 * top
        assert top - bottom <= 0.0018 * FCD * 200e6 / (mu * FYD**2) * 0.3 * 0.46


def test_the_joints_of_dch_by_hand():
    design = design_of("DCH")
    names = {design.structure.name_of("frame", n): n for n in range(len(design.structure.frames))}
    left, right = design.detailing(names["A1-B1, storey 3"], 1), design.detailing(names["B1-C1, storey 3"], 0)
    (check,) = checks(design, "Joint over B1, storey 3", "Shear in the joint", "along z")
    slab = 0.002 * 0.15 * 4 * 0.15  # on one side of an edge beam
    steel = slab + face_area(left, 1) + max(face_area(left, -1), face_area(right, -1))
    between = np.ptp(np.array(design.detailing(names["B1, storey 3"], 1).bars)[:, 1])
    assert face_area(left, 1) == face_area(right, 1)  # The top bars pass over the column.
    assert (check.demand, check.capacity) == approx((1.2 * steel * FYD, 0.528 * FCD * 0.5 * between), rel=1e-4)


def test_ncse02_details_by_acceleration_and_mu():
    design = designed(building(), sf.NCSE02(0.2, C=1.3, mu=3))
    column, beam = (design.detailing(design.structure.groups[name].frames[-1]) for name in ("columns", "beams"))
    assert (design.ductility, design.passed) == ("DCM", True)
    assert np.diff(np.unique(np.array(column.bars)[:, 0].round(6))).max() <= 0.15
    assert max(column.spacing, beam.spacing) <= 0.1
    assert min(d for *_, d in beam.bars) >= 0.016
    assert face_area(beam, -1) >= 0.004 * 0.15
    assert all(check.passed for check in design.checks() if check.clause.startswith("NCSE"))


def test_a_bare_ground_storey_under_infills_is_made_stronger():
    b = building()
    b.infill("A1-C1", sf.Infill([sf.Leaf(0.08, 5e3, 5e3)], shear_strength=150), storeys=[2, 3])
    b.infill("A2-C2", sf.Infill([sf.Leaf(0.08, 5e3, 5e3)], shear_strength=150), storeys=[2, 3])
    design = designed(b)
    lost = 2 * 150 * 0.08 * (11 - 2 * 0.45)
    (note,) = design.working("B1, storey 1")[1].notes
    assert note.fields["eta"] == approx(1 + lost / design.analysis.base_shear["x"], rel=0.02)
    assert not design.working("B1, storey 2")[1].notes
    column = design.structure.groups["columns"].frames[0]
    assert design.detailing(column, 0.5).spacing == design.detailing(column, 0).spacing


def test_awkward_sections_and_a_secondary_beam_with_every_option():
    b = building(x=(0, 6), y=(0, 5, 10), storeys=(3.5, 3), beam=TEE)
    b.columns(sf.Section.circle(0.55), at="A1")
    b.columns(sf.Section.rectangle(0.4, 0.6), at="B2", angle=30)
    b.beams(sf.Section.rectangle(0.25, 0.4), along=[(3, 0), (3, 10)])
    design = designed(b, analysis={"p_delta": True, "vertical": True, "torsion": "gamma", "wind": {"x": [20, 20]}})
    assert design.passed
    assert sorted(design.schedules()[0]["Clear span"])[-1] < 6  # The secondary beam is cut at its girders.
    assert_resists(design, every=8)


def test_the_pieces_of_a_meshed_floor_are_one_beam():
    design = designed(building("meshed", x=(0, 5), storeys=(3,)))
    assert len(design.structure.groups["beams"].frames) > 12
    assert design.schedules()[0]["Clear span"] == approx([4.55] * 4)
    assert_resists(design, every=9)


def test_what_cannot_work_is_named_with_a_size_that_does():
    design = designed(
        building(column=sf.Section.rectangle(0.25, 0.25), beam=sf.Section.rectangle(0.15, 0.22)), SITES["DCL"]
    )
    assert not design.passed
    assert "NOT MET" in design.verdict
    assert all(check.demand > check.capacity and check.clause for check, _ in design.failures)
    sizes = {"-" in check.member: [] for check, _ in design.failures}
    for check, advice in design.failures:
        sizes["-" in check.member].append([int(size) / 1e3 for size in advice.fields["size"].split("×")])
    column, beam = (sf.Section.rectangle(*np.max(sizes[key], axis=0)) for key in (False, True))
    again = designed(building(column=column, beam=beam), SITES["DCL"])
    assert np.nanmax(again.utilisation) < 1.3 < np.nanmax(design.utilisation)  # Larger members draw more force.


def test_a_cage_that_is_given_is_checked_by_the_same_rules():
    design, columns = design_of("DCM"), design_of("DCM").structure.groups["columns"].frames
    own = {frame: design.detailing(frame) for frame in columns}
    assert sf.concrete.design(design.analysis, given=own).passed
    others = {"fc": 30e3, "fy": 500e3, "cover": 0.03, "hoop": 0.006, "spacing": 0.25}
    poor = sf.concrete.Detailing.rectangle(0.45, 0.45, top=(2, 0.012), **others)
    thin = sf.concrete.Detailing.rectangle(0.3, 0.5, top=(2, 0.012), **others)
    checked = sf.concrete.design(design.analysis, given={"columns": poor, "beams": thin})
    failed = {str(check.rule) for check, _ in checked.failures}
    assert {"Least steel", "Spacing of hoops", "Least ωwd", "Bending with axial force"} <= failed
    assert checked.detailing(columns[0]) == poor
    with pytest.raises(sf.InputError, match="bars outside its 300×500"):
        sf.concrete.design(design.analysis, given={"beams": poor})
    with pytest.raises(sf.InputError, match="weaker"):
        sf.concrete.design(design.analysis, fck=35e3, given={"columns": poor})


def test_what_is_not_designed_never_passes_in_silence():
    b = building(storeys=(3,))
    b.columns(sf.Section.angle(0.6, 0.6, 0.25), at="A1")
    b.beams(BEAM, along="A1-A2", material=sf.Material(210e6, 0.3, 7.85))
    analysis = designed(b).analysis
    with pytest.warns(sf.SismofemWarning, match="not designed: A1, storey 1"):
        design = sf.concrete.design(analysis)
    assert not design.passed
    assert "INCOMPLETE" in design.verdict
    left = {each.name: each for each in design.not_designed}
    assert (left["A1, storey 1"].blocks, left["A1-A2, storey 1"].blocks) == (True, False)
    with pytest.raises(sf.InputError, match="is not designed. Bars are chosen for"):
        design.detailing(left["A1, storey 1"].frames[0])


def test_a_class_that_does_not_earn_its_q_fails():
    with pytest.warns(sf.SismofemWarning, match="divided by 3.6, which class DCL does not earn"):
        assert not sf.concrete.design(design_of("DCM").analysis, ductility="DCL").passed


@pytest.mark.parametrize(
    "options",
    [{"fck": 30}, {"fyk": 500}, {"cover": 30}, {"bars": [16]}, {"hoops": []}, {"ductility": "high"}, {"prices": 3}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(sf.InputError):
        sf.concrete.design(design_of("DCM").analysis, **options)


def test_sections_too_small_fail_or_are_left_out():
    tiny = sf.Section.rectangle(0.12, 0.12)
    design = designed(building(x=(0, 5), storeys=(3,), column=tiny, beam=tiny))
    assert design.failures
    assert all(advice for _, advice in design.failures)
    with pytest.warns(sf.SismofemWarning, match="not designed"):
        covered = sf.concrete.design(design.analysis, cover=0.05)
    assert not covered.passed
    assert "needs a width of 158 mm" in covered.not_designed[0].reason
