"""The resultant load on each support of the anatomy.

It is what the reactions of the support's nodes balance. For a column or a wall on a raft, it is what the elements
that the support lists exert on those nodes.
"""

import numpy as np

from ..._types import Floats, Ints
from ...elements.base import node_dofs, rigid_transfer
from ..anatomy.feet import Seat, Support
from ..data import Ids
from ..structure import Structure
from .states import States


def _beside(structure: Structure, links: Ids) -> Ints:
    """The constraint equations between the two nodes of any of these links: an isolator's rigid directions."""
    found = np.zeros(structure.equations.C.shape[0], bool)
    for ends in structure.links.nodes[list(links)]:
        at_i, at_j = (abs(structure.equations.C[:, dofs]).sum(axis=1) > 0 for dofs in node_dofs(ends[:, None]))
        found |= at_i & at_j
    return np.flatnonzero(found)


def footing_loads(listed: list[Support], states: States) -> Floats:
    """(k, foundations, 6): N downwards, then Fx, Fy, Mx, My and Mz along the global axes."""
    loads, reactions = np.zeros((len(states), len(listed), 6)), states.reactions
    for number, footing in enumerate(listed):
        _, nodes, frames, shells, links = footing.group[:5]
        if footing.on_raft:
            loads[:, number] = states.cut(
                nodes, frames, shells, links, footing.point, (), _beside(states.structure, links)
            )
        else:
            transfer = rigid_transfer(states.structure.coordinates[list(nodes)] - footing.point)
            loads[:, number] = -np.einsum("kni,nij->kj", reactions[:, list(nodes)], transfer)
    return loads[:, :, [2, 0, 1, 3, 4, 5]] * [-1, 1, 1, 1, 1, 1]


def seat_loads(seats: list[Seat], states: States) -> Floats:
    """(k, seats, 6): the force and the moment that each one's element puts on its foundation, about its point."""
    structure = states.structure
    loads = np.zeros((len(states), len(seats), 6))
    for kind, on_elements in (("frames", states._on_frames), ("shells", states._on_shells)):
        numbers = [n for n, seat in enumerate(seats) if getattr(seat, kind)]
        if not numbers:
            continue
        own = [seats[n] for n in numbers]
        elements = np.array([getattr(seat, kind)[0] for seat in own])
        transfer = _to_seats(structure, own, getattr(structure, kind).nodes[elements])
        loads[:, numbers] = -np.einsum("keni,enij->kej", on_elements(elements), transfer, optimize=True)
    return loads


def _to_seats(structure: Structure, seats: list[Seat], nodes: Ints) -> Floats:
    """(seats, nodes, 6, 6): takes the forces at the ``nodes`` of each one's element to its point, if they are on it."""
    points = np.array([seat.point for seat in seats])
    arms = structure.anatomy.xyz[nodes] - points[:, None]
    transfer = rigid_transfer(arms.reshape(-1, 3)).reshape(*nodes.shape, 6, 6)
    for number, seat in enumerate(seats):
        is_seated = np.isin(nodes[number], seat.nodes)
        transfer[number, ~is_seated] = 0
    return transfer
