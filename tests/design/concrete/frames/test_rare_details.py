"""Diagonal bars, bundles, and the second path for the load of a column that stands on a beam."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.design.concrete.frames.bars.figures import figures_of
from sismofem.design.concrete.frames.demands import lost_supports
from sismofem.design.concrete.frames.demands.stations import MY, VZ
from sismofem.design.concrete.frames.members.shapes import Shape
from tests.design.small import part, table

from .frames import BEAM, COLUMN, FYD, WEIGHTLESS, building, checks, designed, plane_frame
from .test_given_bars import STRENGTHS, Cage, assert_workings_hold
from .test_special_members import CALM, PLANE, R, worst


def short_portal():
    model, ([beam],), _ = plane_frame(spans=(2.0,), G=1, Q=0)
    model.add_mass(2, 50, "ux")
    return model, beam


@pytest.fixture(scope="module")
def short_span():
    model, beam = short_portal()
    return designed(model, sf.EC8(0.4, "C", q=4.5), PLANE, ductility="DCH"), beam


def test_diagonal_bars_take_half_of_a_reversing_shear(short_span):
    design, beam = short_span
    schedule = table(design, "Beam schedule")
    number, size = map(int, schedule["Diagonals, start"][0].split("Ø"))
    area = number * pi * (size / 1e3) ** 2 / 4
    ends = design.working(beam)[2]
    shear = 1.2 * (ends["MRd, hogging"][0] + ends["MRd, sagging"][0]) / 1.55 + 1.55 / 2
    assert schedule["Met"][0]
    assert not checks(design, beam, "Reversing shear without")
    assert worst(design, beam, "Reversing shear with diag") == approx((shear, 2 * sqrt(2) * area * FYD), rel=1e-3)

    cage = design.detailing(beam)
    across = 2 * number * size + (number - 1) * 25
    assert worst(design, beam, "Width that the diagonal") == approx((across, 240 - 2e3 * cage.hoop))
    z = 2e3 * max(z for _, z, _ in cage.bars)
    assert worst(design, beam, "Room for the diagonal") == approx((z / 2, 420 - 1e3 * cage.hoop), abs=2.5)
    assert worst(design, beam, "Diameter of the diagonal") == approx((size, 1e3 * max(d for *_, d in cage.bars)))
    assert_workings_hold(design)


def test_diagonal_bars_add_to_the_hinge_and_to_its_joint(short_span):
    design, beam = short_span
    model, _ = short_portal()
    plain = designed(model, design.analysis.site, PLANE, ductility="DCH", given={beam: design.detailing(beam)})
    assert "Reversing shear without diagonal bars" in {check.rule for check, _ in plain.failures}

    (diagonals, _) = checks(design, beam, "Reversing shear with diag")
    level = diagonals.terms["As"] / sqrt(2)
    with_them, without = design.working(beam)[2], plain.working(beam)[2]
    for column in ("MRd, hogging", "MRd, sagging"):
        more = with_them[column][0] - without[column][0]
        assert more == approx(level * FYD * 0.9 * with_them["d"][0] / 1e3, rel=0.02)
    joints = [next(c for c in each.checks() if c.rule == "Shear in the joint") for each in (design, plain)]
    assert joints[0].terms["As"] - joints[1].terms["As"] == approx(level)
    assert design.quantities.of("beams").steel > plain.quantities.of("beams").steel + 4 * level * 7850


def pairs(*levels, bar=0.02):
    return [(y, z, bar) for y in (-0.1, -0.04, 0.04, 0.1) for z in levels]


def test_two_bars_that_touch_count_as_one_of_their_area():
    bars = pairs(0.2, 0.18) + pairs(-0.2)
    cage = figures_of(Shape(0.3, 0.5), Cage(bars=bars, hoop=0.008, spacing=0.1, **STRENGTHS), is_beam=True)
    assert (cage.thickest, cage.gap_bar, cage.thinnest) == approx((0.02 * sqrt(2), 0.02 * sqrt(2), 0.02))
    assert (cage.gap, cage.top, cage.top_depth) == approx((0.04, 8e-4 * pi, 0.44))


@pytest.mark.parametrize("bars", [pairs(0.2, 0.18, 0.16), pairs(0.2, 0.19), pairs(0.2) + pairs(0.185, bar=0.01)])
def test_three_bars_or_overlapping_or_unlike_ones_are_no_bundle(bars):
    cage = Cage(bars=bars + pairs(-0.2), hoop=0.008, spacing=0.1, **STRENGTHS)
    assert figures_of(Shape(0.3, 0.5), cage, is_beam=True).gap < 0.001


def test_a_beam_that_no_single_bars_on_sale_fit_gets_bundles():
    model, ([beam],), _ = plane_frame(G=100, Q=0, beam=R(0.25, 0.5))
    design = designed(model, CALM, PLANE, bars=(0.012, 0.016))
    schedule = table(design, "Beam schedule")
    assert schedule["Met"][0]
    assert any(schedule[face][0].endswith("×2Ø16") for face in ("Bottom", "Top, start"))
    assert {diameter for *_, diameter in design.detailing(beam).bars} <= {0.012, 0.016}
    assert checks(design, beam, "Anchorage of bars")[0].terms["Ø"] == approx(16 * sqrt(2))
    assert next(each for each in design.verdict.entries if each.clause.endswith("8.9")).state == "met"


def transfer_frame(pinned=False, load=60.0):
    """Two storeys, whose middle column stands on a beam of 8 m. The loads are on its head, and on the upper beams."""
    m = sf.Model()
    node = {(x, z): m.add_node(x, 0, z) for z in (0, 3, 6) for x in (0, 4, 8) if (x, z) != (4, 0)}
    for x, z in node:
        if (x, z + 3) in node:
            m.add_frame(node[x, z], node[x, z + 3], COLUMN, WEIGHTLESS)
    upper = []
    for x in (0, 4):
        m.add_frame(node[x, 3], node[x + 4, 3], BEAM, WEIGHTLESS)
        releases = {"releases": ("ry", "ry")} if pinned else {}
        upper.append(m.add_frame(node[x, 6], node[x + 4, 6], BEAM, WEIGHTLESS, **releases))
        m.add_line_load("G", upper[-1], wz=-10)
    m.add_node_load("G", node[4, 6], fz=-load)
    for level in (1, 2):
        m.fix(node[8 * level - 8, 0])
        m.add_mass(node[0, 3 * level], 5, "ux")
        m.add_storey(str(level), 3 * level - 3, 3 * level)
    return m, upper


def open_on_second_path(design):
    return [name for entry in design.verdict.open if "9.10.2.5" in entry.clause for name in entry.members]


def test_the_beams_above_bridge_the_loss_of_a_transfer_beam():
    model, upper = transfer_frame()
    design = designed(model, CALM, PLANE)
    assert not open_on_second_path(design)
    assert any(check.combination.startswith("Loss of the support of") for check in checks(design, upper[0], "Bending"))

    beams = part(design, "Beams")
    row = next(n for n, member in enumerate(beams.ledger.members) if upper[0] in member.frames)
    x, after = beams._beams.loading.x[row], beams._beams.loading.middle[-1, row]
    assert np.abs(after[[0, -1], VZ]) == approx([30 + 10 * (4 - x[0]), 30 + 10 * (4 - x[-1])], rel=2e-3)
    assert after[0, MY] > 0 > after[-1, MY]  # It hogs at the edge, and sags under the column.


def test_pinned_beams_are_no_second_path():
    assert len(open_on_second_path(designed(transfer_frame(pinned=True)[0], CALM, PLANE))) == 1


def transfer_building(slab="rigid"):
    b = building(slab, x=(0, 3, 6, 9), y=(0, 4), storeys=(3, 3), beam=R(0.35, 0.6), column=R(0.5, 0.5))
    b.columns(None, "B1 C1", storeys=1)
    return b


@pytest.mark.parametrize("slab", ["rigid", "meshed"])
def test_the_columns_on_one_beam_are_lost_together(slab):
    design = designed(transfer_building(slab), sf.EC8(0.1, "B", q=1.5), {"vertical": True})
    (name,) = (name for name in part(design, "Beams")._beams.job.forces.names if name.startswith("Loss"))
    assert "B1" in name and "C1" in name
    assert not open_on_second_path(design)
    assert design.passed or slab == "meshed"


def test_a_wall_that_would_take_the_load_leaves_the_clause_open():
    b = transfer_building()
    b.wall("upper", "A1-B1", 0.2, storeys=2, meshed=True)
    assert "C1, storey 2" in open_on_second_path(designed(b, CALM))


def test_losses_past_the_limit_are_left_open(monkeypatch):
    monkeypatch.setattr(lost_supports, "MOST_LOSSES", 0)
    assert len(open_on_second_path(designed(transfer_frame()[0], CALM, PLANE))) == 1


def test_a_flat_beam_has_its_own_concrete_and_the_slab_the_rest():
    b = sf.Building([0, 5], [0, 5], [3], sf.Material(30e6, density=2.5))
    b.slab("rigid", 0.3, outline=[(-0.3, -0.3), (5.3, 5.3)])
    b.columns(R(0.6, 0.6))
    b.beams(R(0.6, 0.3))
    quantities = designed(b, CALM).quantities
    assert quantities.of("beams").concrete == approx(4 * 4.4 * 0.18)
    assert quantities.of("slabs").concrete == approx(5.6**2 * 0.3 - 4 * 4.4 * 0.18)
