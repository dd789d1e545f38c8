from math import pi

import pytest

from sismofem.foundations import Ground
from tests.design.foundations.models import SPANISH
from tests.design.foundations.test_checks import PAD, Given, columns, designed, rectangle
from tests.design.small import part


def test_the_soil_inside_a_perimeter_relieves_each_column_of_a_common_footing():
    """Two equal loads press evenly, so (6.48) takes off the share of the base that the perimeter holds."""
    design = designed(columns((0, 900), (1.2, 900)), foundations=Ground(250))
    given = Given(design, {**PAD, "shape": rectangle(6, 5, 0.6)})
    check = next(
        check for check in given.ledger.checks() if check.rule == "Punching of a footing" and "," not in check.where
    )
    a = check.terms["a"]
    inside = 0.4**2 + 4 * 0.4 * a + pi * a**2
    assert check.terms["VEd"] == pytest.approx(1.35 * 900 * (1 - 2 * inside / 30), rel=0.01)


def test_the_soil_under_the_next_column_does_not_punch_a_common_footing():
    """From d on, a perimeter round the light column holds more soil than load. Nearer, the cone is still pushed out."""
    design = designed(columns((0, 200), (1.2, 3000)), foundations=Ground(250))
    given = Given(design, {**PAD, "shape": rectangle(9, 9, 1.125), "depth": 1.6})
    light = min(
        (check for check in given.ledger.checks() if check.rule == "Punching of a footing"),
        key=lambda check: check.demand,
    )
    a = light.terms["a"]
    inside = 0.4**2 + 4 * 0.4 * a + pi * a**2
    assert light.terms["VEd"] == pytest.approx(1.35 * (200 - 3200 * inside / 81), rel=0.01) and a < 0.8


def test_a_narrow_common_footing_is_sheared_and_not_punched():
    design = designed(columns((0, 900), (1.2, 900)), foundations=Ground(250))
    given = Given(design, {**PAD, "shape": rectangle(3, 0.9, 0.6)})
    found = {check.rule for check in given.ledger.checks()}
    assert "Punching of a footing" not in found
    assert {"Shear without links", "Punching: crushing at the face"} <= found


def test_the_smaller_of_two_rafts_is_tied_as_a_footing_is():
    """NCSE-02 4.3.2, with ac = 0.8 × 0.1 g, on the 1000 kN of the lower terrace."""
    model = columns((0, 900), (2.5, 900), (12, 500, -1), (14.5, 500, -1))
    own = part(designed(model, SPANISH, foundations=Ground(100)), "Foundations")
    (tie,) = own.scheme.beams
    assert [type(solid).__name__ for solid in own.scheme.solids] == ["Raft", "Raft"]
    assert own.forces.of_beam(tie).axial.max() == pytest.approx(80, rel=1e-3)
