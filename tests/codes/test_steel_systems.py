"""EN 1998-1, table 6.2, and NCSE-02, 3.7.3.1."""

import pytest
from pytest import approx

from sismofem.codes.en1998_1 import steel_systems as steel
from sismofem.codes.en1998_1.structural_systems import INVERTED_PENDULUM, StructuralSystem


@pytest.mark.parametrize(
    ("kind", "system", "q"),
    [
        (steel.MOMENT_FRAME, {}, 5 * 1.3),
        (steel.MOMENT_FRAME, {"one_bay": True}, 5 * 1.2),
        (steel.MOMENT_FRAME, {"one_storey": True}, 5 * 1.1),
        (steel.MOMENT_FRAME, {"regular_in_plan": False}, 5 * (1 + 1.3) / 2),
        (steel.MOMENT_FRAME, {"regular_in_elevation": False}, 0.8 * 5 * 1.3),
        (steel.ECCENTRIC_BRACING, {}, 5 * 1.2),
        (steel.DIAGONAL_BRACING, {}, 4),
        (steel.V_BRACING, {}, 2.5),
        (steel.K_BRACING, {}, 1.5),
        (INVERTED_PENDULUM, {}, 2),
    ],
)
def test_the_behaviour_factor_of_steel(kind, system, q):
    assert steel.largest_steel_q(kind, StructuralSystem(**system)) == approx(q)


def test_the_ductility_of_steel():
    kinds = steel.MOMENT_FRAME, steel.ECCENTRIC_BRACING, steel.DIAGONAL_BRACING, steel.V_BRACING, steel.K_BRACING
    assert [steel.largest_steel_mu(kind) for kind in kinds] == [4, 4, 3, 2, 1]


def test_members_that_add_15_percent_to_the_stiffness_take_13_percent_of_the_shear():
    assert approx(15 / 115) == steel.SECONDARY_SHARE
