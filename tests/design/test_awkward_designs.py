"""Buildings in which a rule that is right for a plain box would be unsafe."""

import numpy as np
from pytest import approx

import sismofem as sf
from sismofem.foundations import Ground

from .small import CONCRETE, FYD, WEIGHTLESS, R, cantilever, check, designed, part

DCM = sf.EC8(0.15, "C", q=3)


def frame(x=(0, 5), storeys=2, column=0.45, beam=(0.3, 0.5), **slab):
    b = sf.Building(list(x), [0, 5], [3] * storeys, CONCRETE, mesh=1.7)
    b.slab(**slab or {"kind": "rigid"})
    b.columns(R(column, column))
    b.beams(R(*beam))
    b.floor_load("G", 5)
    return b


def left_out(design):
    return {each.name for each in design.not_designed}


def test_the_walls_of_a_podium_do_not_excuse_the_frame_above():
    b = frame(storeys=3)
    for name, path in (("S", [(1, 0), (4, 0)]), ("N", [(1, 5), (4, 5)]), ("W", [(0, 1), (0, 4)])):
        b.wall(name, path, 0.3, storeys=[1])
    design = designed(b, DCM)
    strong = {(c.member, c.where) for c in design.checks() if c.rule.startswith("Strong")}
    assert {("A1, storey 2", "foot"), ("A1, storey 2", "head")} <= strong
    assert ("A1, storey 1", "head") in strong  # It shares the joint at the foot of the frame.
    assert ("A1, storey 1", "foot") not in strong
    for storey, sways in ((1, False), (2, True)):
        lengths = design.working(f"A1, storey {storey}")[1]
        assert (min(lengths["l0"]) > 1.1 * max(lengths["Free length"])) == sways


def test_a_beam_yields_with_the_bars_of_its_floor():
    def slab_bars(design):
        return design.working("A1-B1, storey 1")[2]["Slab bars"][0] / 1e4

    rigid, unknown = (designed(frame(storeys=1, kind="rigid", thickness=t), DCM) for t in (0.2, None))
    assert slab_bars(rigid) == approx(0.002 * 0.2 * 4 * 0.2)  # on one side of an edge beam
    assert slab_bars(unknown) == approx(0.002 * 0.15 * 4 * 0.15)
    meshed = designed(frame(storeys=1, kind="meshed", thickness=0.2), DCM)
    bars = part(meshed, "Slabs").slabs[0].bars
    beside = bars.provided[bars.slab.centres[:, 1] < 1, 0].sum(axis=1)
    assert 0 < 0.8 * beside.min() - 1e-9 <= slab_bars(meshed) <= 0.8 * beside.max() + 1e-9


def test_flat_beams_pass_at_mu_2_unless_the_class_is_asked_for():
    design = designed(frame((0, 4, 8), column=0.35, beam=(0.7, 0.3)), sf.NCSE02(0.08, C=1.3, mu=2))
    assert (design.ductility, design.passed) == ("DCM", True)
    assert "advisory rule is missed in places: Width" in str(design)
    assert any("storey 1" in note and "does not prevent a pass" in note for note in design._advisories())
    strict = sf.concrete.design(design.analysis, ductility="DCM")
    assert "Width of a beam against its column" in {failure.check.rule for failure in strict.failures}


def test_a_net_tension_unclamps_the_joint_of_a_wall():
    bars = [(y, z, 0.012) for y in (-0.08, 0.08) for z in np.linspace(-1.4, 1.4, 15)]
    cage = sf.concrete.Detailing(30e3, 500e3, bars, cover=0.03, hoop=0.008, spacing=0.2)
    model = cantilever(R(0.25, 3), storeys=1, mass=150, load=-900)
    given = designed(model, sf.EC8(0.2, "C", q=1.5), given={0: cage})
    sliding = check(given, 0, "Sliding at the construction joint")
    assert sliding.demand == approx(given.analysis.base_shear["x"] + 0.7 * 900, rel=0.01)
    assert sliding.capacity == approx(0.7 * cage.steel_area * FYD)
    hung = designed(cantilever(R(0.25, 3), storeys=1, mass=150, load=-900), sf.EC8(0.2, "C", q=1.5))
    assert 0.7 < check(hung, 0, "Sliding at the construction joint").utilisation <= 1


def test_on_a_slope_the_upper_footing_slides_alone():
    m = sf.Model()
    feet, heads = (
        [m.add_node(0, 0, 0), m.add_node(6, 0, 4)],
        [m.add_node(0, 0, 6), m.add_node(6, 0, 6)],
    )
    for foot, head, load in zip(feet, heads, (1500, 100), strict=True):
        m.add_frame(foot, head, R(0.5, 0.5), WEIGHTLESS)
        m.fix(foot)
        m.add_node_load("G", head, fz=-load)
        m.add_mass(head, 50, "ux")
    m.add_frame(*heads, R(0.3, 0.5), WEIGHTLESS)
    m.add_storey("1", 0, 6, nodes=heads)
    design = designed(m, sf.EC8(0.15, "C", q=1.5), foundations=Ground(bearing=300))
    sliding = [c for c in design.checks() if c.member.startswith("Footings tied to") and "±" in c.combination]
    assert sorted(c.passed for c in sliding) == [False, True]
    assert sum(c.demand for c in sliding) < sum(c.capacity for c in sliding)  # Together they would hold.
    assert "Ties between foundations" in [entry.title for entry in design.verdict.open]


def test_what_is_not_checked_is_listed():
    assert "Service and fire" in left_out(designed(cantilever(R(0.3, 3.0), storeys=1, mass=10), DCM))
