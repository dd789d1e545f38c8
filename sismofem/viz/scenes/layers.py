"""The layers that several scenes share."""

from . import solids, symbols
from .body import Body
from .scene import GHOST, INK, LINK, SPRING, SUPPORT, Layer
from .skeleton import Skeleton


def outline(skeleton: Skeleton, colour: str, width: float = 1.0, moves: bool = True) -> list[Layer]:
    """The structure in lines."""
    lines = (skeleton.centrelines(), solids.borders(skeleton.structure))
    return [Layer(body, colour, width=width, moves=moves) for body in lines]


def fittings(skeleton: Skeleton) -> list[Layer]:
    return [
        Layer(symbols.supports(skeleton), SUPPORT),
        Layer(symbols.springs(skeleton), SPRING),
        Layer(symbols.links(skeleton), LINK),
        Layer(Body.on_anchors(symbols.brace_diagonals(skeleton.structure)), INK, width=3),
    ]


def moving(skeleton: Skeleton, sections: bool) -> list[Layer]:
    """The structure coloured by its motion, over a ghost of where it was."""
    structure = skeleton.structure
    return [
        *outline(skeleton, GHOST, moves=False),
        Layer(solids.members(skeleton), closed=True) if sections else Layer(skeleton.centrelines(), width=3),
        Layer(solids.shells(structure)),
        Layer(symbols.lone_nodes(skeleton)),
        Layer(solids.floors(structure), opacity=0.75),
        Layer(solids.borders(structure), INK),
        *fittings(skeleton),
    ]
