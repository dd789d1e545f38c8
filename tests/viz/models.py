"""Small models for the pictures."""

from itertools import product

import numpy as np

import sismofem as sf

CONCRETE = sf.Material(E=30e6, nu=0.2, density=2.5)
COLUMN, BEAM = sf.Section.rectangle(0.35, 0.45), sf.Section.rectangle(0.3, 0.5)


def l_block(storeys=3, wall=True, damper=None):
    """Three 5 × 4 bays in an L, with rigid floors, a shell wall on one side and optional braces."""
    m = sf.Model(title="L block")
    plan = [p for p in product(range(3), range(3)) if p != (2, 2)]
    node = {(i, j, k): m.add_node(5 * i, 4 * j, 3 * k) for k in range(storeys + 1) for i, j in plan}
    for (i, j, k), here in node.items():
        if k == 0:
            m.fix(here)
            continue
        m.add_frame(node[i, j, k - 1], here, COLUMN, CONCRETE)
        for other in (node.get((i + 1, j, k)), node.get((i, j + 1, k))):
            if other is not None:
                m.add_line_load("G", m.add_frame(here, other, BEAM, CONCRETE), wz=-20)
    for k in range(1, storeys + 1):
        m.add_diaphragm([node[i, j, k] for i, j in plan])
        m.add_node_load("W", node[0, 0, k], fx=30 * k)
        if wall:
            m.add_shell([node[0, 0, k - 1], node[0, 1, k - 1], node[0, 1, k], node[0, 0, k]], 0.2, CONCRETE)
        if damper:
            m.add_link(node[1, 0, k - 1], node[2, 0, k], damper)
    m.mass_from_loads({"G": 1.0})
    return m


def simple_span():
    """6 m between pins, with 90 kN at 2 m in case P and 10 kN/m in case w."""
    m = sf.Model()
    a, b = m.add_node(0, 0, 0), m.add_node(6, 0, 0)
    m.fix(a, "ux uy uz rx")
    m.fix(b, "uy uz")
    beam = m.add_frame(a, b, sf.Section(A=0.15, Iy=3e-3, Iz=1e-3, J=2e-3), CONCRETE)
    m.add_point_load("P", beam, 1 / 3, fz=-90)
    m.add_line_load("w", beam, wz=-10)
    return m


def slab(n=8):
    """A 6 m square on pinned edges under 10 kPa."""
    m = sf.Model()
    node = {(i, j): m.add_node(6 * i / n, 6 * j / n, 0) for i, j in product(range(n + 1), repeat=2)}
    for i, j in product(range(n), repeat=2):
        corners = [node[i, j], node[i + 1, j], node[i + 1, j + 1], node[i, j + 1]]
        for part in [corners] if i else [corners[:3], [corners[0], *corners[2:]]]:
            m.add_area_load("Q", m.add_shell(part, 0.2, CONCRETE), wz=-10)
    for (i, j), here in node.items():
        if {i, j} & {0, n}:
            m.fix(here, "ux uy uz")
    return m


def pulse(seconds=3.0):
    t = np.arange(0, seconds, 0.01)
    return sf.Record(3 * np.sin(14 * t) * np.exp(-((t - 1) ** 2)), 0.01, "Pulse")


def furnished():
    """Two storeys and a basement, with one of most things. Each figure is its own, so that a page can be searched."""
    concrete = sf.Material(28.7e6, 0.2, 2.5, fck=35e3, exposure="XC3")
    b = sf.Building([0, 4.7, 9.3], [0, 5.2], [3.35, 2.95], concrete, basements=[2.85], mesh=2.5, title="Casa")
    b.slab("rigid", 0.31, ribs=sf.Ribs(0.13, 0.72, 0.055, ways=1, blocks=0.67), span="y", holes=[[(1, 1), (3.4, 4.1)]])
    b.columns(sf.Section.rectangle(0.42, 0.47), modifiers={"Iy": 0.56, "Iz": 0.56})
    b.beams(sf.Section.rectangle(0.33, 0.52), modifiers={"Iy": 0.44, "J": 0.11})
    b.wall("M1", "A1-C1-C2-A2-A1", 0.29, 0, meshed=True, stiffness=0.53)
    b.wall("M2", "C1-C2", 0.27, [1, 2], openings=[(2.15, 3.05, 0, 2.12)], stiffness=0.51)
    b.stairs([(1.6, 1), (1.6, 4.1)], 1.15, 0.175, [1], loads={"G": 1.45, "Q": 3.05}, structural=False)
    b.infill("A2-B2", sf.Infill([sf.Leaf(0.117, fb=10.5e3, fm=4.3e3)], opening=0.23, shear_strength=265), [1, 2])
    b.earth_pressure(18.6, 31.5, surcharge=4.4, water_table=-2.9)
    b.floor_load("G", 2.15, [0, 1])
    b.floor_load("G", 2.65, 2)
    b.floor_load("Q", 2.05, [0, 1])
    b.floor_load("Q", 1.07, 2, area="B1-C2")
    b.facade_load("G", 7.35, [0, 1])
    return b
