import numpy as np
import pytest

import sismofem as sf

STEEL, BAR = sf.Material(2e8, 0.3), sf.Section.rectangle(0.1, 0.2)
XYZ = np.array([(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (2.5, 0, 0)])


def test_array_forms_give_the_model_of_single_calls():
    one, many = sf.Model(), sf.Model()
    for xyz in XYZ:
        one.add_node(*xyz)
    for n, ring in enumerate([(0, 1, 2, 3), (1, 4, 2)]):
        one.add_frame(*ring[:2], BAR, STEEL, rigid_ends=(0.1, 0.2), modifiers=0.5)
        one.add_shell(ring, 0.2, STEEL, bending=0.5)
        one.add_node_load("G", n, fz=-1, my=2)
        one.add_area_load("Q", n, wz=-n)
        one.add_line_load("G", n, wz=(-1, n), start=0.2)
        one.add_mass(n, 2.0 + n, "uy rz")
    one.add_mass(4, 1.5)
    assert many.add_nodes(XYZ) == range(5)
    frames = many.add_frames(np.array([(0, 1), (1, 4)]), BAR, STEEL, rigid_ends=(0.1, 0.2), modifiers=0.5)
    shells = many.add_shells([(0, 1, 2, 3), (1, 4, 2)], 0.2, STEEL, bending=0.5)
    many.add_node_loads("G", np.arange(2), (0, 0, -1, 0, 2, 0))
    many.add_area_loads("Q", shells, [(0, 0, 0), (0, 0, -1)])
    many.add_line_loads("G", frames, (0, 0, -1), [(0, 0, 0), (0, 0, 1)], (0.2, 1))
    many.add_masses(range(2), [2, 3], "uy rz")
    many.add_masses([4], np.float64(1.5))
    assert many._data == one._data


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda m: m.add_nodes([(0, 0, 0), (1, np.nan, 0)]), r"coordinates\[1\]"),
        (lambda m: m.add_nodes([0, 0, 0]), "rows of 3"),
        (lambda m: m.add_frames([(0, 1), (1, 4)], BAR, STEEL, rigid_ends=(0.3, 0.3)), "frame 2: rigid ends"),
        (lambda m: m.add_frames([(0, 1), (1, -1)], BAR, STEEL), "Unknown node -1"),
        (lambda m: m.add_frames([0, 1], BAR, STEEL), "rows of node ids"),
        (lambda m: m.add_shells([(0, 1, 2), (0, 1, 1)], 0.2, STEEL), "node 1 twice"),
        (lambda m: m.add_node_loads("G", [0, 1], np.zeros((3, 6))), "one row, or 2 rows"),
        (lambda m: m.add_masses([0, 1], [1, -2]), "mass at node 1 is negative"),
        (lambda m: m.add_masses([0, 1], [1, 2, 3]), "list of 2 numbers"),
        (lambda m: m.add_masses([0, 1], np.nan), "finite"),
        (lambda m: m.add_masses([0], 1, "ux wy"), "wy"),
        (lambda m: m.add_area_loads("G", [0], (0, 0, 1)), "Unknown shell 0"),
        (lambda m: m.add_line_loads("G", [0, 0], (0, 0, 1), spans=[(0, 1), (0.5, 0.2)]), "from 0.5 to 0.2"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_added(call, words):
    m = sf.Model()
    m.add_frame(*m.add_nodes(XYZ)[:2], BAR, STEEL)
    before = m.copy()
    with pytest.raises(sf.InputError, match=words):
        call(m)
    assert m._data == before._data
