"""The code procedure gives the same whether a beam is one frame or many."""

from itertools import pairwise

import numpy as np
import pytest

import sismofem as sf

CONCRETE, R = sf.Material(30e6, 0.2, 2.5), sf.Section.rectangle
SITE = sf.EC8(0.2, "C", q=3)


def add_beam(model, start, end, pieces, load):
    inner = np.linspace(model.coordinates[start], model.coordinates[end], pieces + 1)[1:-1]
    nodes = [start, *(model.add_node(*point) for point in inner), end]
    frames = [model.add_frame(i, j, R(0.3, 0.65), CONCRETE) for i, j in pairwise(nodes)]
    for frame in frames:
        model.add_line_load("G", frame, wz=-load)
    return frames[0]


def plane_frame(pieces, joints, columns):
    model, members = sf.Model(), []
    feet = [model.add_node(joints[n], 0, 0) for n in columns]
    for foot in feet:
        model.fix(foot)
    for z in (3.5, 7):
        row = [model.add_node(x, 0, z) for x in joints]
        heads = [row[n] for n in columns]
        members += [model.add_frame(*ends, R(0.45, 0.45), CONCRETE) for ends in zip(feet, heads, strict=True)]
        members += [add_beam(model, *ends, pieces, 35) for ends in pairwise(row)]
        feet = heads
    for node in range(len(model.coordinates)):
        model.fix(node, "uy rx rz")
    model.mass_from_loads({"G": 1})
    return model, members


def twisting_block(pieces, rigid=True):
    model, members = sf.Model(), []
    corners = [(0, 0), (6, 0), (6, 5), (0, 5)]
    feet = [model.add_node(x, y, 0) for x, y in corners]
    heads = [model.add_node(x, y, 3.2) for x, y in corners]
    for foot, head, side in zip(feet, heads, (0.6, 0.45, 0.45, 0.6), strict=True):
        model.fix(foot)
        members.append(model.add_frame(foot, head, R(side, side), CONCRETE))
    members += [add_beam(model, *ends, pieces, 20) for ends in pairwise([*heads, heads[0]])]
    if rigid:
        model.add_diaphragm(range(4, len(model.coordinates)))
    model.mass_from_loads({"G": 1})
    return model, members


SHAPES = {
    "cantilever": lambda pieces: plane_frame(pieces, [0, 6, 10.5], [0, 1]),
    "long span": lambda pieces: plane_frame(pieces, [0, 4, 16], [0, 1, 2]),
    "twisting": twisting_block,
}


@pytest.mark.filterwarnings("ignore:Irregular")
@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ("cantilever", {"torsion": None}),
        ("cantilever", {"torsion": None, "p_delta": True}),
        ("long span", {"torsion": None}),
        ("twisting", {"torsion": "torques"}),
    ],
)
def test_dividing_the_beams_moves_no_result(shape, options):
    found = []
    for pieces in (1, 16):
        model, members = SHAPES[shape](pieces)
        analysis = sf.seismic_analysis(model, SITE, **options)
        assert analysis.audit.passed
        moments = [analysis.seismic.frame_forces(member, at=0)[4] for member in members]
        found.append((list(analysis.base_shear.values()), np.array(moments)))
    (shear, moments), (divided_shear, divided_moments) = found
    assert shear == pytest.approx(divided_shear, rel=0.01)
    assert moments == pytest.approx(divided_moments, rel=0.01, abs=0.002 * divided_moments.max())


@pytest.mark.filterwarnings("ignore::sismofem.SismofemWarning")
def test_beams_that_no_floor_holds_bow_sideways():
    """``modal`` takes the mass where it is lumped, so on finely cut beams it is the reference."""
    whole, divided = (twisting_block(pieces, rigid=False)[0] for pieces in (1, 16))
    analysis = sf.seismic_analysis(whole, SITE, torsion=None)
    modes = sf.modal(divided, 12)
    assert analysis.modes.periods[:5] == pytest.approx(modes.periods[:5], rel=0.005)
    assert sf.modal(whole, 2).periods[1] < 0.95 * modes.periods[1]

    spectrum = sf.response_spectrum(modes, SITE, "y", missing_mass=True)
    assert analysis.base_shear["y"] == pytest.approx(spectrum.base_shear, rel=0.005)
    sideways = analysis.spectrum["y"].frame_forces(4, at=0.5)[5]
    assert sideways == pytest.approx(spectrum.frame_forces(4 + 8, at=0)[5], rel=0.02)


@pytest.mark.filterwarnings("ignore::sismofem.SismofemWarning")
def test_a_cut_that_is_left_out_of_a_rigid_floor_changes_nothing():
    """The slab holds the real beam sideways, though the model has not said so of its new nodes."""
    found = []
    for pieces in (1, 3):
        model, _ = twisting_block(pieces, rigid=False)
        model.add_diaphragm(range(4, 8))
        found.append(list(sf.seismic_analysis(model, SITE, torsion=None).base_shear.values()))
    assert found[1] == pytest.approx(found[0], rel=0.002)


@pytest.mark.filterwarnings("ignore::sismofem.SismofemWarning")
def test_the_mass_that_a_skew_rigid_brace_leaves_free_has_a_direction():
    """The braced bay's 2 t can only move across it, so 3 t are free along it and 5 t across it."""
    model = sf.Model()
    feet = [model.add_node(*point, 0) for point in ((0, 0), (3, 3), (9, 0))]
    heads = [model.add_node(*model.coordinates[foot, :2], 3) for foot in feet]
    for foot, head in zip(feet, heads, strict=True):
        model.fix(foot)
        model.add_frame(foot, head, R(0.3, 0.3), sf.Material(30e6))
    model.fix(heads[0], "uz")
    model.fix(heads[1], "uz")
    model.add_rigid_brace([feet[0], feet[1], heads[1], heads[0]])
    for head, mass in zip(heads, (1, 1, 3), strict=True):
        model.add_mass(head, mass, "ux uy")
    modes = sf.modal(model)
    for angle, free in ((45, 3), (135, 5)):
        result = sf.response_spectrum(modes, lambda period: 1.0, angle, rule="abs")
        assert (result.mass_ratio, result.base_shear) == pytest.approx((1, free))


def test_the_modes_keep_the_users_nodes_and_modal_stays_literal():
    whole, divided = (SHAPES["cantilever"](pieces)[0] for pieces in (1, 16))
    modes = sf.seismic_analysis(whole, SITE, torsion=None).modes
    assert modes.first(2).shapes.shape == (2, len(whole.coordinates), 6)
    assert modes.periods[:2] == pytest.approx(sf.modal(divided, 2).periods, rel=0.01)
    assert sf.modal(whole, 2).periods[0] > 1.01 * modes.periods[0]
