"""Shells, links, springs and constraints."""

from collections import Counter
from itertools import combinations

import numpy as np
from scipy import sparse

from ...._checks import listing
from ...._types import DOFS
from ....elements.panel import Panels
from ....errors import Note
from ....fem.data import Coupling, Link
from .laws import Laws
from .script import Script

# By the number of corners, and whether shear strain counts.
_SHELLS = {(4, True): "ASDShellQ4", (4, False): "ShellDKGQ", (3, True): "ASDShellT3", (3, False): "ShellDKGT"}
_LEAST = 1e-9  # a modifier that stands for zero
_IN_PLANE = (0, 1, 5)


def write_shells(script: Script) -> None:
    data, shells = script.data, script.structure.shells
    membrane, bending = shells.membrane, shells.bending
    if shells.directional is not None:
        direct = [(each[:, 0, 0] + each[:, 1, 1]) / 2 for each in shells.directional[:2]]
        membrane, bending = membrane * direct[0], bending * direct[1]
        uneven = [n for n, shell in enumerate(data.shells) if shell.ribs or len(set(shell.modifiers or ())) > 1]
        note = Note(
            "In the script, {shells} have the mean of their two direct stiffnesses, with no ribs or directions.",
            shells=listing(dict.fromkeys(data.name_of("shell", shell) for shell in uneven)),
        )
        script.warnings += [note] * bool(uneven)
    sections: dict[tuple[float, ...], int] = {}
    for number, shell in enumerate(data.shells):
        stretching, curving = max(membrane[number], _LEAST), max(bending[number], _LEAST)
        key = shell.material.E * stretching, shell.material.nu, shell.thickness, 0.0, curving / stretching
        if key not in sections:
            sections[key] = len(sections) + 1
            script.call("section", "ElasticMembranePlateSection", sections[key], *key)
        kind = _SHELLS[len(shell.nodes), shell.thick and bool(bending[number])]
        script.call("element", kind, len(data.frames) + number + 1, *(node + 1 for node in shell.nodes), sections[key])
    if data.shells:
        script.warnings.append(
            Note(
                "The script uses OpenSees's own shells. On a coarse mesh they differ from ours, most of all where a "
                "frame ends in the plane of a wall."
            )
        )


def write_links(script: Script, laws: Laws) -> None:
    data = script.data
    for number, link in enumerate(data.links):
        tag = len(data.frames) + len(data.shells) + number + 1
        if isinstance(link, Link) and link.direction == "axial":
            script.along(link.i + 1, link.j + 1, {0: laws.of(number)}, tag)
        elif isinstance(link, Link):
            script.springs(link.i + 1, link.j + 1, {DOFS.index(link.direction): laws.of(number)}, tag=tag)
    if len(script.structure.links.crosses):
        note = Note("With linear laws, the script gives each of two crossed one-way links half its stiffness.")
        script.warnings.append(note)


def write_springs(script: Script) -> None:
    for node, values in script.data.springs:
        materials = {dof: script.elastic(k) for dof, k in enumerate(values) if k}
        if materials:
            script.springs(script.ground(node), node + 1, materials)
    for panel in script.data.panels:
        if panel.thickness is None:
            diagonals = panel.nodes[::2], panel.nodes[1::2]
            for a, b in diagonals:
                script.along(a + 1, b + 1, script.stiff((a, b), [0]))
            continue
        alone = Panels.of([panel], script.structure.coordinates)
        k = alone.stiffness()[0].reshape(4, 6, 4, 6)
        for a, b in combinations(range(4), 2):
            between_corners = k[a, :3, b, :3]
            bar = -float(np.trace(between_corners))
            if bar:
                tag_a = panel.nodes[a] + 1
                tag_b = panel.nodes[b] + 1
                script.along(tag_a, tag_b, {0: script.elastic(bar)})


def write_constraints(script: Script) -> None:
    """OpenSees cannot chain constraints, so only diaphragms that touch no other and no support are exact."""
    data = script.data
    fixed = script.structure.fixed
    uses = Counter(node for nodes in data.diaphragms for node in nodes)
    links = list(data.rigid_links)
    for nodes in data.diaphragms:
        is_supported = fixed[list(nodes)][:, _IN_PLANE].any()
        if is_supported or any(uses[node] > 1 for node in nodes):
            links += [Coupling(nodes[0], node, _IN_PLANE) for node in nodes[1:]]
            continue
        x, y, _ = np.mean([script.points[node] for node in nodes], axis=0)
        level = script.points[nodes[0]][2]
        master = script.node(np.array([x, y, level]))
        out_of_plane = (int(dof not in _IN_PLANE) for dof in range(6))
        script.call("fix", master, *out_of_plane)
        script.call("rigidDiaphragm", 3, master, *(node + 1 for node in nodes))
    for first, node, dofs in links:
        pair = first, node
        is_wholly_rigid = len(dofs) == len(DOFS)
        end = node + 1 if is_wholly_rigid else script.node(script.points[node])
        script.along(first + 1, end, script.stiff(pair))
        if end != node + 1:
            script.springs(end, node + 1, script.stiff(pair, dofs))
    for first, node, dofs in data.ties:
        script.springs(first + 1, node + 1, script.stiff((first, node), dofs))


def hold_idle(script: Script) -> None:
    """A direction that nothing stiffens needs no support here, but would make OpenSees's matrix singular."""
    structure = script.structure
    count = len(structure.coordinates)
    scales = np.repeat(script.scales, 3, axis=1).ravel()
    C = structure.equations.C
    B = structure.links.B
    own = slice(0, 6 * count)
    scale = sparse.diags_array(scales**-0.5)
    of_elements = scale @ structure.K[own, own] @ scale
    of_constraints = (C.T @ C)[own, own]
    of_supports = sparse.diags_array(1.0 * structure.fixed.ravel())
    is_nonlinear = sparse.diags_array(1.0 * structure.links.nonlinear)
    of_links = (B.T @ is_nonlinear @ B)[own, own]
    whole = (of_elements + of_constraints + of_supports + of_links).tocsr()

    # Each node has a 3 × 3 block for its translations, and one for its rotations.
    first = 3 * np.arange(2 * count)
    entries = [[whole[first + a, first + b] for b in range(3)] for a in range(3)]
    blocks = np.array(entries).transpose(2, 0, 1)
    values, vectors = np.linalg.eigh(blocks)
    for block, way in np.argwhere(values < 1e-13).tolist():
        node, turning = divmod(block, 2)
        spring = script.elastic(float(script.scales[node, turning]))
        spring_axes = vectors[block].T[[way, way - 1]]
        script.springs(script.ground(node), node + 1, {3 * turning: spring}, spring_axes)
