"""By arithmetic."""

import numpy as np
import pytest
from pytest import approx

from sismofem.codes.en1992 import anchorage, bundles, stress_strain

FYD, FBD = 500e3 / 1.15, 2.25 * 1200


def test_the_laws_of_a_section():
    strains = np.array([0.001, -0.001, -0.002, -0.0035])
    assert stress_strain.concrete_stress(strains, 20) == approx([0, -15, -20, -20])
    assert stress_strain.steel_stress(np.array([0.001, 0.01, -0.01]), FYD) == approx([200e3, FYD, -FYD])
    assert stress_strain.CRUSHING_STRAIN == 0.0035


def test_mandrels_and_bond():
    assert anchorage.mandrel_diameter(np.array([0.016, 0.017])) == approx([0.064, 0.119])
    assert anchorage.bond_strength(1200) == approx(2700)
    assert anchorage.shape_factor(0.016, 0.049, bent=True) == 0.7
    assert anchorage.bond_strength(1200, False, np.array([0.032, 0.040])) == approx([1890, 1890 * 0.92])
    assert (anchorage.BEND_TAIL, anchorage.LARGEST_ORDINARY_BAR) == (5, 0.032)


@pytest.mark.parametrize(
    ("depth", "below_top", "good"),
    [(0.3, 0.05, True), (0.31, 0.05, False), (0.6, 0.3, False), (0.61, 0.3, True), (0.9, 0.29, False)],
)
def test_where_bond_is_good(depth, below_top, good):
    assert anchorage.has_good_bond(depth, below_top) == good


def test_anchorage_lengths():
    basic = 0.016 / 4 * FYD / FBD
    assert anchorage.anchorage_length(0.016, FYD, FBD) == approx(basic)
    assert anchorage.anchorage_length(0.016, FYD, FBD, 0.025) == approx((1 - 0.15 * 9 / 16) * basic)
    assert anchorage.anchorage_length(0.016, FYD, FBD, 0.2) == approx(0.7 * basic)
    assert anchorage.anchorage_length(0.016, FYD, FBD, 0.048, bent=True) == approx(basic)
    assert anchorage.anchorage_length(0.016, FYD, FBD, 0.064, bent=True) == approx(0.7 * 0.85 * basic)
    assert anchorage.anchorage_length(np.array([0.008, 0.016]), 1e3, FBD) == approx([0.1, 0.16])


def test_laps():
    assert anchorage.lap_factor(np.array([0.1, 0.36, 0.5, 1])) == approx([1, 1.2, 2**0.5, 1.5])
    assert anchorage.lap_length(0.025, FYD, FBD) == approx(1.5 * 0.025 / 4 * FYD / FBD)
    assert anchorage.lap_length(0.01, FYD, FBD, 0.25, cd=0.02) == approx(0.85 * 0.01 / 4 * FYD / FBD)
    assert anchorage.lap_length(np.array([0.008, 0.02]), 1e3, FBD) == approx([0.2, 0.3])
    assert anchorage.stirrups_at_a_lap(np.array([0.016, 0.02])) == approx([0, 3.1416e-4], rel=1e-4)


def test_bundles():
    assert bundles.equivalent_diameter(0.012, 0.016) == approx(0.020)
    assert bundles.may_be_bundled(0.012, 0.020) and bundles.may_be_bundled(0.020, 0.012)
    assert not bundles.may_be_bundled(0.014, 0.025) and not bundles.may_be_bundled(0.025, 0.014)
