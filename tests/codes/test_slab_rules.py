import numpy as np
import pytest
from pytest import approx

from sismofem.codes.en1992 import floor_ties, punching, slabs
from sismofem.codes.en1992.shear import AXIAL_SHARE, least_stirrup_ratio
from sismofem.codes.en1998_1 import diaphragms
from sismofem.codes.ncse02_rules import floors
from sismofem.codes.profile import EN, SPAIN


def test_the_rectangular_block():
    assert slabs.most_moment(0.5, 0.2, 20e3) == approx(0.2942 * 0.5 * 0.04 * 20e3, rel=1e-3)
    # A block 40 mm deep pushes with 400 kN, 0.18 m from the bars.
    assert slabs.lever_arm(400 * 0.18, 0.5, 0.2, 20e3) == approx(0.18)
    assert slabs.lever_arm(1e4, 0.5, 0.2, 20e3) == approx(0.2 * (1 - 0.4 * 0.448))
    assert slabs.lever_arm(-5.0, 0.5, 0.2, 20e3) == approx(0.2)


def test_compression_steel():
    assert slabs.compression_steel_stress(0.0448, 0.2, 435e3) == approx(350e3)
    assert slabs.compression_steel_stress(0.01, 0.2, 435e3) == approx(435e3)


@pytest.mark.parametrize(("mx", "my", "needed"), [(10, 3, 15), (10, -4, 15), (10, -20, 11.25), (-8, 3, 0), (-3, 3, 2)])
def test_wood_armer_with_a_twist_of_5(mx, my, needed):
    assert slabs.wood_armer(mx + 5, mx, my, 5) == approx(needed)


def test_least_steel():
    assert slabs.least_slab_steel(3.9, 2.4, np.array([1.0, 2.5, 5.0])) == approx([2.4, 3.0, 3.9])
    assert least_stirrup_ratio(25e3, 500e3) == approx(0.0008)


def test_spacing():
    depths = np.array([0.05, 0.2])
    assert slabs.widest_spacing(depths, SPAIN, topping=True) == approx([0.15, 0.3])
    assert slabs.widest_spacing(depths, EN) == approx([0.1, 0.25])
    assert slabs.widest_spacing(0.05, EN, topping=True) == 0.4


def test_widths_at_edge_columns():
    assert (slabs.transfer_width_at_edge(0.4, 0.5), slabs.transfer_width_at_corner(0.4, 0.5)) == approx((0.9, 0.65))


def test_the_figures_of_the_clauses():
    assert (slabs.LEVER_ARM, AXIAL_SHARE, slabs.MOST_STEEL, slabs.SECONDARY_SHARE) == (0.9, 0.15, 0.04, 0.2)
    assert (slabs.BOTTOM_SHARE_AT_ENDS, slabs.TOP_SHARE_AT_ENDS, slabs.TOP_REACH_AT_ENDS) == (0.5, 0.15, 0.2)
    assert (slabs.EDGE_RETURN, slabs.THINNEST_WITH_LINKS, slabs.LINK_SPACING, slabs.LEG_SPACING) == (2, 0.2, 0.75, 1.5)
    assert (slabs.BARS_THROUGH_COLUMN, slabs.SHARE_OVER_COLUMN, slabs.WIDTH_OVER_COLUMN) == (2, 0.5, 0.125)
    assert (slabs.WIDEST_RIB_SPACING, slabs.DEEPEST_RIB) == (1.5, 4)
    assert (slabs.thinnest_topping(True), slabs.thinnest_topping(False), floors.THINNEST_TOPPING) == (0.04, 0.05, 0.04)
    assert (punching.BETA_AT_WALL_END, punching.BETA_AT_WALL_CORNER) == (1.35, 1.2)


def test_ties():
    assert floor_ties.perimeter_tie(np.array([5.0, 9.0])) == approx([70, 90])
    assert floor_ties.column_tie(np.array([5.0, 9.0])) == approx([100, 150])
    assert (floor_ties.PERIMETER_BAND, floor_ties.INNER_TIE) == (1.2, 20)
    assert floor_ties.tilt_force(0.004, np.array([1000, 0.5, 0]), 3000) == approx([8, 6.001, 12])


def test_diaphragms():
    assert [diaphragms.overstrength(q, brittle) for q in (3, 1.2) for brittle in (True, False)] == [1.3, 1.1, 1.2, 1.1]
    assert (diaphragms.thinnest_diaphragm(False), diaphragms.thinnest_diaphragm(True)) == (0.07, 0.04)


def test_the_approximate_betas_of_figure_6_21():
    assert [punching.approximate_beta(edges) for edges in range(4)] == [1.15, 1.4, 1.5, 1.5]
