"""Forces that spread into a wall, or pass into a slab, and the limits of small details."""

from pytest import approx

from sismofem.codes.en1992 import details
from sismofem.codes.en1992.deep_beams import splitting_force
from sismofem.codes.en1992.punching import shear_round_half_a_square
from sismofem.codes.en1998_1 import walls
from sismofem.codes.profile import EN, SPAIN


def test_splitting():
    assert splitting_force(1000, a=0.3, b=1.2, h=1.5) == approx(1000 * (1.2 - 0.3) / 1.2 / 4)  # (6.58)
    assert splitting_force(1000, a=0.3, b=4.0, h=1.5) == approx(1000 * (1 - 0.7 * 0.3 / 1.5) / 4)  # (6.59)
    assert splitting_force(1000, a=1.5, b=1.2, h=1.5) == 0


def test_punching_round_the_end_of_a_wall():
    assert shear_round_half_a_square(300, 50, side=1.2) == approx(300 / 2.4 + 0.6 * 50 / 1.08)


def test_the_limits_of_details():
    assert approx(1 / 12) == details.NEGLIGIBLE_CRANK  # 9.5.3(5)
    assert details.SHARE_LAPPED_IN_SLABS == 0.5  # 8.7.4.1(3)
    assert walls.DIAGONAL_ANCHORAGE == 1.5  # EN 1998-1, 5.5.3.5(3)


def test_the_factors_of_an_earthquake_and_the_steel_of_columns():
    assert EN.seismic_factors == SPAIN.seismic_factors == (1.5, 1.15)  # EN 1998-1, 5.2.4(2)
    assert SPAIN.column_steel_by_face and not EN.column_steel_by_face  # Anejo 19, 9.5.2(2)
