"""Members as the anatomy has them, bars that can be placed, and advice that works."""

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from tests.random_buildings.redrawing import redrawn

from .frames import BEAM, COLUMN, CONCRETE, FYD, WEIGHTLESS, building, checks, designed, plane_frame
from .test_given_bars import assert_workings_hold

R, LOW, PLANE = sf.Section.rectangle, sf.EC8(0.05, "B", q=1.5), {"torsion": None}


def rows(design, title):
    table = next(table for table in design.schedules() if table.title == title)
    return {row[0]: dict(zip((column.name for column in table.columns), row, strict=True)) for row in table.rows}


def with_secondary_beam():
    b = building(x=(0, 6, 12), y=(0, 5), storeys=(3, 3))
    b.beams(R(0.25, 0.4), along=[(3, 0), (3, 5)])
    return b


@pytest.fixture(scope="module")
def secondary():
    return designed(with_secondary_beam())


def test_a_girder_has_hangers_for_the_reaction_of_the_beam_that_it_carries(secondary):
    model = with_secondary_beam().model
    carried = [n for n, frame in enumerate(model._data.frames) if frame.section.A < 0.11]
    loaded = sf.static(model, {"ULS": {"G": 1.35, "Q": 1.5}})["ULS"]
    reaction = abs(loaded.frame_forces(carried[0], 0)[2])
    (check,) = checks(secondary, "A1-B1, storey 1", "Hangers")
    number, size = map(float, rows(secondary, "Beam schedule")[check.member]["Hangers"].split()[0].split("Ø"))
    assert (check.demand, check.where) == (approx(reaction, rel=0.02), "at 3.00 m")
    assert check.capacity == approx(number * 2 * np.pi * (size / 2e3) ** 2 * FYD)
    (room,) = checks(secondary, check.member, "Room for the hangers")
    hoop, spacing = map(
        float, rows(secondary, "Beam schedule")[check.member]["Hoops, start"].fields["hoops"][1:].split("/")
    )
    assert (room.demand, room.capacity) == approx((number * (size + 25) + 500 / spacing * (hoop + 25), 500))
    assert not checks(secondary, carried[0], "Hangers")
    assert secondary.passed
    assert_workings_hold(secondary)


def test_the_concrete_is_the_volume_of_the_solids(secondary):
    main = 0.15 * (4 * 5.55 + 3 * 4.55)
    assert secondary.quantities.of("beams", storey=1).concrete == approx(main + 0.1 * 4.7)
    b = sf.Building([0, 5], [0, 5], [3], CONCRETE)
    b.slab(thickness=0.2, outline=[(-1, -1), (6, 6)])
    b.columns(COLUMN)
    b.beams(BEAM)
    assert designed(b, LOW).quantities.concrete == approx(49 * 0.2 + 4 * 0.45**2 * 2.8 + 4 * 4.55 * 0.3 * 0.3)


def test_laps_lie_within_their_members(secondary):
    for row in rows(secondary, "Column schedule").values():
        assert row["Lap from"] == approx((2.5 + 0.25 * ("storey 1" in row["Column"]) - row["Lap"]) / 2)
        assert row["Hoops, lap"] <= 100
    beams = rows(secondary, "Beam schedule")
    lapped = [beams[f"{bay}, storey 1"]["Lap"] for bay in ("A1-B1", "B1-C1", "A1-A2")]
    assert sum(lap is not None for lap in lapped[:2]) == 1  # Twelve metres is too long for one bar.
    assert lapped[2] is None
    lap = (lapped[0] or lapped[1]).fields
    assert 0.5 <= lap["start"] < lap["stop"] <= 5.05 + 1e-9


@pytest.mark.parametrize("seed", [1, 2])
def test_how_a_building_is_drawn_changes_no_bar(secondary, seed):
    other = designed(redrawn(with_secondary_beam().model, np.random.default_rng(seed)))
    assert other.passed
    for kind in ("beams", "columns"):
        assert other.quantities.of(kind).steel == approx(secondary.quantities.of(kind).steel, rel=0.002)
        assert other.quantities.of(kind).concrete == approx(secondary.quantities.of(kind).concrete)


def test_a_captive_column_takes_the_shear_of_its_short_part():
    m, _, columns = plane_frame(cuts=3)
    m.add_frame(*(m._data.frames[own[1]].j for own in columns), BEAM, WEIGHTLESS)
    design, short = designed(m, analysis=PLANE), columns[0][2]
    lengths = design.working(short)[1]
    assert (lengths["Clear"][0], lengths["Free length"][1]) == approx((0.5, 3))
    demand = max(check.demand for check in checks(design, short, "Hoops in shear along z"))
    one_hinge = min(design.working(len(m._data.frames) - 1)[2]["MRd, sagging"]) / 2
    assert demand == approx(lengths["Capacity shear"][0])
    assert demand > 1.1 * 2 * one_hinge / 0.5


def test_a_column_whose_section_changes_is_one_member():
    m, _, columns = plane_frame(cuts=3)
    lowest = columns[0][0]
    m._data.frames[lowest] = m._data.frames[lowest]._replace(section=R(0.55, 0.55))
    design = designed(m, analysis=PLANE)
    stepped, _ = rows(design, "Column schedule").values()
    assert (stepped["Size"], stepped["Length"]) == ("550×550; 450×450", approx(3))
    assert {check.member for frame in columns[0] for check in design.checks(frame)} == {stepped["Column"]}
    assert [check.where[:6] for check in checks(design, lowest, "Biaxial")] == ["part 1", "part 2"]
    assert design.working(lowest)[1]["Clear"][::2] == approx([2.75, 2.75])
    assert_workings_hold(design)


def test_each_member_has_the_grade_and_the_cover_of_its_own_concrete():
    b = building(x=(0, 5), storeys=(3,))
    b.columns(COLUMN, material=sf.Material(30e6, density=2.5, kind="concrete", fck=45e3, exposure="XS3"))
    design = designed(b, LOW)
    beam, column = (design.structure.groups[name].frames[0] for name in ("beams", "columns"))
    assert [(cage.fc, cage.cover) for cage in map(design.detailing, (beam, column))] == [(30e3, 0.03), (45e3, 0.055)]
    assert design.detailing(column, mean=True).fc == 53e3
    assert checks(design, column, "Axial force")[0].capacity > 0.45**2 * 30e3
    thick = sf.concrete.design(design.analysis, bars=[0.032])
    assert (thick.passed, thick.detailing(beam).cover) == (True, approx(0.035))
    thin = sf.concrete.design(design.analysis, cover=0.02)
    assert {advice.fields["cover"] for _, advice in thin.failures} == {25, 55}


def test_a_beam_off_the_axis_of_its_column_fails_with_the_limit():
    b = building(x=(0, 5), storeys=(3,))
    b.columns(None, "A1 B1")
    b.columns(R(0.5, 0.8), [(0, 0.25), (5, 0.25)], angle=90)
    (check, advice), *_ = (each for each in designed(b).failures if each.check.rule.startswith("Eccentricity"))
    assert (check.demand, check.capacity, advice.fields["most"]) == approx((250, 200, 200))


def test_a_deep_beam_gets_its_mesh_and_its_tie():
    model, ([beam],), _ = plane_frame(spans=(2.4,), G=300, beam=R(0.3, 1.2))
    design = designed(model, LOW, PLANE)
    (tie,) = checks(design, beam, "Tie of a deep beam")
    assert tie.demand == approx(max(design.working(beam)[1]["Sagging"]) / (0.2 * (2.4 + 1.8)))
    assert [check.demand for check in checks(design, beam, "Mesh on each face")] == approx([3, 3])
    assert not design.failures
    assert {entry.clause for entry in design.verdict.open} == {"EN 1992-1-1 5.9"}  # No floor holds it sideways.
    assert_workings_hold(design)


def test_a_crushed_column_has_a_finite_utilisation():
    model, _, ([column], _) = plane_frame()
    model.add_node_load("G", 2, fz=-9000)
    design = designed(model, LOW, PLANE)
    assert "Axial force" in {check.rule for check, _ in design.failures}
    assert 1 < design.utilisation[column] < np.inf


def test_a_strong_infill_shears_its_columns_with_its_whole_thrust():
    b = building(x=(0, 5), storeys=(3,))
    b.infill("A1-B1", sf.Infill([sf.Leaf(0.2, 10e3, 5e3)], shear_strength=350))
    found = [c for c in checks(designed(b), "A1, storey 1", "Hoops in shear") if "infill" in c.combination]
    assert found[0].terms["V"] == approx(350 * 0.2 * 4.55, rel=0.02)


@pytest.mark.parametrize(("column", "beam", "site"), [(0.25, (0.15, 0.22), 0.15), (0.25, (0.25, 0.3), 0.3)])
def test_the_sizes_that_are_advised_work(column, beam, site):
    site = sf.EC8(site, "C", q=1.5)
    design = designed(building(column=R(column, column), beam=R(*beam)), site)
    sizes = {False: [(column, column)], True: [beam]}
    for check, advice in design.failures:
        fields = advice.fields["first"].fields if "first" in advice.fields else advice.fields
        sizes["-" in check.member].append([int(size) / 1e3 for size in fields["size"].split("×")])
    assert design.failures
    assert not designed(building(column=R(*np.max(sizes[False], 0)), beam=R(*np.max(sizes[True], 0))), site).failures


@pytest.mark.parametrize("round_off", [-1e-13, 1e-13])
def test_a_lap_that_just_fits_its_column_is_made_whatever_the_round_off(round_off):
    def lap(clear_height):
        b = sf.Building([0, 4], [0, 4], [clear_height + 0.25], CONCRETE)
        b.columns(COLUMN)
        b.beams(BEAM)
        b.slab(thickness=0.15)
        return max(row["Lap"] for row in rows(designed(b, LOW), "Column schedule").values())

    length = lap(1.5)
    assert lap(length + round_off) == length > 0
