"""The benchmark buildings: 5 × 4 m bays, 3 m storeys, 0.5 m columns and 0.7 t/m²."""

from dataclasses import replace

import numpy as np

import sismofem as sf

BAY_X, BAY_Y, STOREY, MASS = 5.0, 4.0, 3.0, 0.7
CONCRETE = sf.Material(E=30e6, nu=0.2)


def plain_section(b: float, h: float) -> sf.Section:
    """A rectangle without shear deformation, so that the peer can use its fastest element."""
    full = sf.Section.rectangle(b, h)
    return sf.Section(full.A, full.Iy, full.Iz, full.J)


def _floor(model: sf.Model, xs: np.ndarray, ys: np.ndarray, z: float) -> np.ndarray:
    """A grid of nodes with their tributary mass, horizontal only."""
    x, y = np.meshgrid(xs, ys, indexing="ij")
    nodes = model.add_nodes(np.column_stack([x.ravel(), y.ravel(), np.full(x.size, z)]))
    widths = [np.diff(np.concatenate([v[:1], (v[1:] + v[:-1]) / 2, v[-1:]])) for v in (xs, ys)]
    if z:
        model.add_masses(nodes, MASS * np.outer(*widths).ravel(), "ux uy")
    else:
        for node in nodes:
            model.fix(node)
    return np.array(nodes).reshape(x.shape)


def _join(model: sf.Model, starts: np.ndarray, ends: np.ndarray, section: sf.Section) -> None:
    model.add_frames(np.column_stack([starts.ravel(), ends.ravel()]), section, CONCRETE)


def frame_building(bays_x: int, bays_y: int, storeys: int) -> tuple[sf.Model, np.ndarray]:
    """Columns and beams under rigid floors, and the node ids by [level, x line, y line]."""
    model, column, beam = sf.Model(), plain_section(0.5, 0.5), plain_section(0.3, 0.5)
    xs, ys = BAY_X * np.arange(bays_x + 1), BAY_Y * np.arange(bays_y + 1)
    nodes = np.array([_floor(model, xs, ys, STOREY * level) for level in range(storeys + 1)])
    _join(model, nodes[:-1], nodes[1:], column)
    _join(model, nodes[1:, :-1], nodes[1:, 1:], beam)
    _join(model, nodes[1:, :, :-1], nodes[1:, :, 1:], beam)
    for floor in nodes[1:]:
        model.add_diaphragm(floor.ravel().tolist())
    return model, nodes


def flat_slabs(bays_x: int, bays_y: int, storeys: int, mesh: int = 8, thick: bool = False) -> sf.Model:
    """Columns under 0.25 m slabs of ``mesh`` × ``mesh`` shells a bay.

    The columns have no torsional stiffness, because every program ties it to a slab in its own way.
    """
    model, column = sf.Model(), replace(plain_section(0.5, 0.5), J=1e-9)
    xs, ys = BAY_X / mesh * np.arange(mesh * bays_x + 1), BAY_Y / mesh * np.arange(mesh * bays_y + 1)
    below = _floor(model, xs[::mesh], ys[::mesh], 0)
    for level in range(1, storeys + 1):
        grid = _floor(model, xs, ys, STOREY * level)
        corners = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
        model.add_shells(corners.reshape(-1, 4), 0.25, CONCRETE, thick=thick)
        _join(model, below, grid[::mesh, ::mesh], column)
        below = grid[::mesh, ::mesh]
    return model


def irregular_building() -> tuple[sf.Model, np.ndarray]:
    """Five storeys on an uneven, skewed grid with a stiff corner and eccentric mass, and its node ids."""
    model, beam = sf.Model(), sf.Section.rectangle(0.3, 0.5)
    plan = [[(x + 0.15 * y, y + 0.05 * x) for y in (0, 4.5, 8, 13)] for x in (0, 5, 9, 15, 19)]
    nodes = np.array([[[model.add_node(*p, z) for p in line] for line in plan] for z in (0, 4, 7, 10, 13, 16)])
    for (level, i, j), node in np.ndenumerate(nodes):
        if level == 0:
            model.fix(node)
            continue
        model.add_mass(node, 8.0 + 2 * i + j - level, "ux uy")
        column = sf.Section.rectangle(0.4, 1.4 if i == j == 0 else 0.6 - 0.04 * level)
        model.add_frame(nodes[level - 1, i, j], node, column, CONCRETE, z_axis=(np.cos(i + j), np.sin(i + j), 0))
    _join(model, nodes[1:, :-1], nodes[1:, 1:], beam)
    _join(model, nodes[1:, :, :-1], nodes[1:, :, 1:], beam)
    for floor in nodes[1:]:
        model.add_diaphragm(floor.ravel().tolist())
    return model, nodes
