"""The units of the checkers' rules, and which of them count in a member's utilisation."""

import pytest

import sismofem as sf
from sismofem.codes.verdict.check import Rule
from sismofem.design import ductility
from sismofem.design.concrete.assessment.check import joints, punching
from sismofem.design.concrete.slabs.check import rules as slabs
from sismofem.design.concrete.walls.check import rules as walls
from sismofem.design.foundations.check import rules as foundations
from tests.design.small import R, designed, part

FROM_KN_AND_M = {"mm": 1e3, "cm²": 1e4, "cm²/m": 1e4, "cm²/m²": 1e4, "%": 100, "MPa": 1e-3}
FORCES = ("kN", "kN/m", "kN·m", "kN·m/m", "kPa", "MPa")
# Of strength, though not in the unit of a force.
STEEL_FOR_A_FORCE = {
    "Strip: torsion between straps",
    "Steel of a strip",
    "Steel of a footing",
    "Topping between ribs",
    "Steel for the moment into an edge column",
    "Cap: upright steel",
    "Normalised axial force νd",
    "Eccentricity over the footing's size",
}
# In the unit of a force, but a threshold or a least amount.
THRESHOLDS = {
    "Shear that needs no diagonal bars",
    "Punching under the real drift",
    "Shear of a floor from the tilt",
    "Perimeter tie of a floor",
    "Inner ties of a floor",
    "Ties from a floor to its façade",
    "Tie of an edge column",
    "Least strength of the concrete",
    "Least strength of the bars",
}
ADVICE = {"Punching under the real drift", "Seismicity over that which counts as low"}


@pytest.mark.parametrize("module", [walls, slabs, foundations, joints, punching, ductility])
def test_the_scale_and_the_standing_of_every_rule(module):
    rules = [value for value in vars(module).values() if isinstance(value, Rule)]
    assert rules
    for rule in rules:
        assert rule.scale == FROM_KN_AND_M.get(rule.unit, 1), rule.name
        is_of_strength = rule.name in STEEL_FOR_A_FORCE or (rule.unit in FORCES and rule.name not in THRESHOLDS)
        assert rule.strength == is_of_strength, rule.name
        assert rule.advisory == (rule.name in ADVICE), rule.name


@pytest.mark.parametrize(
    ("stated", "words"),
    [({"fck": 50e3, "fyk": 600e3}, None), ({"fck": 55e3}, "fck above 50"), ({"fyk": 650e3}, "fyk above 600")],
)
def test_a_grade_past_those_that_the_rules_cover_is_left_open(stated, words):
    model = sf.Model()
    model.fix(model.add_node(0, 0, 0))
    model.add_frame(0, model.add_node(0, 0, 3), R(0.4, 0.4), sf.Material(30e6, kind="concrete", **stated))
    model.add_node_load("G", 1, fz=-100)
    model.add_mass(1, 10, "ux uy")
    reasons = [each.reason for each in part(designed(model), "Basis of the design").ledger.findings() if each.reason]
    assert [words in reason for reason in reasons] == ([True] if words else [])
