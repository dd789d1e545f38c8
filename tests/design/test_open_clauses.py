"""What binds frames and slabs without being checked is open, or is listed as outside the scope."""

import pytest
from pytest import approx

import sismofem as sf
from tests.design.concrete.frames.frames import COLUMN, WEIGHTLESS, checks, plane_frame
from tests.design.small import CONCRETE, R, designed


def open_titles(design):
    return [entry.title for entry in design.verdict.open]


@pytest.mark.parametrize(("q", "is_open"), [(1.5, False), (2.0, True)])
def test_a_concrete_brace_is_open_in_a_ductile_design(q, is_open):
    m, _, _ = plane_frame()
    m.add_frame(0, 3, COLUMN, WEIGHTLESS)
    design = designed(m, sf.EC8(0.1, "B", q=q))
    assert ("Concrete braces, which belong to no ductile system" in open_titles(design)) == is_open


def test_a_beam_of_class_dch_is_at_most_three_and_a_half_widths_deep():
    m, beams, _ = plane_frame(beam=R(0.2, 0.77))
    design = designed(m, sf.EC8(0.1, "B", q=2), ductility="DCH")
    (found,) = checks(design, beams[0][0], "Width of a beam against its depth")
    assert (found.demand, found.capacity, found.failed) == (approx(220), approx(200), True)


@pytest.mark.parametrize(("load", "is_open"), [(120, False), (160, True)])
def test_a_point_load_that_may_punch_a_slab_is_open(load, is_open):
    # With d near 0.175 m, vmin·4π·d² = 542·0.385 = 209 kN, which 1.5·Q reaches at 139 kN.
    b = sf.Building([0, 4], [0, 4], [3], CONCRETE, mesh=2.0)
    b.slab("meshed", 0.22)
    b.columns(R(0.5, 0.5))
    b.beams(R(0.4, 0.7))
    b.floor_load("Q", load / 0.04, area=[(1.9, 1.9), (2.1, 2.1)])
    assert ("Punching of slabs and rafts" in open_titles(designed(b))) == is_open
