"""Equal elements are worked out once. Any one difference must keep two apart."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sismofem as sf
from sismofem._arrays import Repeats
from sismofem.elements.frame import frames as members

CONCRETE, BAR = sf.Material(30e6, 0.2, 2.5), sf.Section.rectangle(0.3, 0.5)
FRAMES = [
    {},
    {"tip": (3, 0, 1)},
    {"tip": (0, 3, 0)},
    {"section": sf.Section.rectangle(0.3, 0.51)},
    {"material": sf.Material(30e6, 0.25, 2.5)},
    {"z_axis": (0, 1, 1)},
    {"releases": ("", "ry")},
    {"rigid_ends": (0.2, 0.1)},
    {"rigid_ends": (0.1, 0.2)},
    {"hinge": "i"},
    {"hinge": "j"},
    {"pull": -300},
    *({"modifiers": {name: 0.5}} for name in ("A", "Iy", "Iz", "J", "Asy", "Asz")),
]
SQUARE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])
SHELLS = [
    {},
    {"corners": SQUARE * [1, 1.25, 1]},
    {"corners": SQUARE[:, [0, 2, 1]]},
    {"corners": SQUARE + np.outer([1, -1, 1, -1], [0, 0, 1 / 64])},
    {"corners": SQUARE[:3]},
    {"thickness": 0.25},
    {"material": sf.Material(30e6, 0.25, 2.5)},
    {"membrane": 0.5},
    {"bending": 0.5},
    {"thick": False},
    {"modifiers": {"m11": 0.5}},
    {"modifiers": {"m11": 0.5}, "angle": 30},
    {"modifiers": {"f12": 0.5}},
]


def add_cantilever(m, at, tip=(3, 0, 0), section=BAR, material=CONCRETE, hinge=None, pull=0, **options):
    root, end = m.add_nodes([at, np.add(at, tip)])
    m.fix(root)
    m.add_spring(end, *[10] * 6)
    frame = m.add_frame(root, end, section, material, **options)
    m.add_node_load("P", end, 1, 2, 3, 4, 5, 6)
    m.add_node_load("G", end, fx=pull)
    if hinge:
        m.add_hinge(frame, hinge, "ry", sf.Elastic(1e4))


def add_plate(m, at, corners=SQUARE, thickness=0.2, material=CONCRETE, **options):
    nodes = m.add_nodes(corners + at)
    m.fix(nodes[0])
    m.fix(nodes[1])
    m.add_area_load("P", m.add_shell(nodes, thickness, material, **options), 1, 2, 3)
    m.add_node_load("G", nodes[2], fy=0)


@pytest.mark.parametrize(
    ("add", "varieties", "part"), [(add_cantilever, FRAMES, "frames"), (add_plate, SHELLS, "shells")]
)
@pytest.mark.parametrize("p_delta", [None, "G"])
def test_each_variety_acts_among_its_repeats_as_it_does_alone(monkeypatch, add, varieties, part, p_delta):
    def solved(listed):
        m = sf.Model()
        for n, options in enumerate(listed):
            add(m, (0, 8 * n, 0), **options)
        return sf.static(m, "P", p_delta=p_delta)["P"]

    alone = [solved([options]) for options in varieties]
    monkeypatch.setattr(members, "_MANY", 0)
    together = solved(varieties * 2)
    assert len(getattr(together.structure, part).repeats.examples) <= len(varieties)
    for name in ("all_displacements", f"all_{part[:-1]}_forces"):
        expected = np.concatenate([getattr(each, name) for each in alone * 2])
        assert_allclose(getattr(together, name), expected, rtol=1e-8, atol=1e-10 * np.abs(expected).max())


def test_rows_repeat_only_if_every_bit_does():
    rows = np.array([[1.0, 0], [np.nextafter(1, 2), 0], [0, 1], [1, -0.0], [-1, 0], [0, 1]])
    examples, like = Repeats.of(rows)
    assert examples[like].tolist() == [0, 1, 2, 0, 4, 2]


def test_the_forces_of_repeated_shells_are_those_of_each_by_itself():
    m = sf.Model()
    for number, options in enumerate(SHELLS * 2):
        add_plate(m, [4 * number, 0, 0], **options)
    structure = m.freeze()
    shells, backwards = structure.shells, np.arange(2 * len(SHELLS))[::-1]
    u = 1e-3 * np.random.default_rng(0).standard_normal((300, structure.size))
    assert len(shells.repeats.examples) == len(SHELLS)
    assert_allclose(shells.forces(u)[:, backwards], shells.forces(u, backwards), atol=1e-8)
    assert_allclose(shells.kept_stiffness(backwards), shells.stiffness(backwards), atol=1e-6)
