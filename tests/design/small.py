"""Small models for the design of walls, slabs and foundations, and ways to read their outcome."""

import itertools
import warnings

import numpy as np

import sismofem as sf
from sismofem.codes.en1998_1 import linear_analysis
from sismofem.codes.verdict.verdict import Finding

CONCRETE, R = sf.Material(30e6, 0.2, 2.5), sf.Section.rectangle
WEIGHTLESS = sf.Material(30e6, 0.2, 0.0)
FCD, FYD = 20e3, 500e3 / 1.15
CALM = sf.EC8(0.01, "A", q=1.5)


def as_given(analysis):
    """A wall or a frame on its own braces more mass than it carries, or less, which a whole building could not."""
    apart = (linear_analysis.GRAVITY, linear_analysis.MASS)
    analysis._findings = [Finding(each.clause) if each.clause in apart else each for each in analysis._findings]
    return analysis


def designed(model, site=CALM, analysis=None, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sf.SismofemWarning)
        return sf.concrete.design(as_given(sf.seismic_analysis(model, site, **(analysis or {}))), **options)


def part(design, title):
    return next(each for each in design._parts if each.title == title)


def checks(design, member, rule):
    found = [check for check in design.checks(member) if check.rule == rule]
    assert found, f"{member} has no check {rule!r}"
    return found


def check(design, member, rule):
    return max(checks(design, member, rule), key=lambda each: each.utilisation)


def table(design, title):
    return next(each for each in design.schedules() if each.title == title)


def cantilever(section, storeys=5, mass=60.0, load=300.0, turn=0.0, group="W"):
    """One frame a storey of 3 m, with z at ``turn`` degrees from X. Its mass only moves along z's nearer axis."""
    m, axis = sf.Model(), (np.cos(np.radians(turn)), np.sin(np.radians(turn)), 0)
    nodes = [m.add_node(0, 0, 3 * n) for n in range(storeys + 1)]
    frames = [m.add_frame(a, b, section, WEIGHTLESS, axis) for a, b in itertools.pairwise(nodes)]
    m.fix(nodes[0])
    for n, node in enumerate(nodes[1:]):
        m.add_mass(node, mass, "ux" if abs(axis[0]) > 0.7 else "uy")
        m.add_node_load("G", node, fz=-load)
        m.add_storey(str(n + 1), 3 * n, 3 * n + 3)
    if group:
        m.add_group(group, "wall", frames=frames)
    return m


def core_building(meshed=False, slab="rigid", storeys=3, **options):
    """Three bays each way round a square core with two doors."""
    b = sf.Building([0, 5, 10, 15], [0, 5, 10, 15], [3] * storeys, CONCRETE, mesh=1.25)
    b.slab(slab, 0.3, holes=[[(5, 5), (10, 10)]], outline=[(-0.5, -0.5), (15.5, 15.5)], **options)
    b.columns(R(0.45, 0.45))
    b.columns(None, "B2 B3 C2 C3")
    if slab != "meshed":
        b.beams(R(0.3, 0.5))
    path, doors = [(5, 5), (10, 5), (10, 10), (5, 10), (5, 5)], [(2, 3, 0, 2.1), (12, 13, 0, 2.1)]
    b.wall("core", path, 0.3, openings=doors, stiffness=0.5, meshed=meshed)
    b.floor_load("G", 2)
    b.floor_load("Q", 2)
    return b


class Changed:
    """An object with some attributes given, and all others its own."""

    def __init__(self, original, **attributes):
        vars(self).update(attributes, _original=original)

    def __getattr__(self, name):
        return getattr(self._original, name)
