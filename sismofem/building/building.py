"""A building in the engineer's terms: grid lines, storeys, columns, beams, walls and slabs."""

from collections.abc import Iterable, Mapping, Sequence

from .._checks import between, instance, positive
from ..materials.material import Material
from .grid import Grid
from .limits import check_grid, checked_mesh
from .methods.framing import Members
from .methods.ground import Surroundings
from .methods.levels import PartLevels
from .methods.loads import Loads
from .methods.slabs import Slabs
from .methods.stairs import Stairs
from .methods.walls import Walls
from .parts.parts import Parts


class Building(Members, Walls, Slabs, Stairs, Loads, PartLevels, Surroundings):
    """A building described by its grid, storeys and members, from which the finite-element model is generated.

    A **place** is a grid name such as "B2", or a point (x, y) in m. Several places are "A1 B2 C2", or a list. A
    **path** is "A1-C1-C3", or a list of places. An **area** is its corners in order, or two opposite corners such as
    "A1-C3". Places may be survey coordinates, but angles, spans and springs are always measured from X.

    Storey 1 stands on z = 0, and basements are numbered 0, -1 and so on downwards. Beams, slabs and loads lie at the
    top of their storey. A later part replaces an earlier one in the same place; otherwise the order of calls does not
    matter. Columns and walls are fixed at their base unless you give springs, a raft or isolators.

    Args:
        x: The coordinates of the grid lines A, B, C and so on, in m.
        y: The coordinates of the grid lines 1, 2, 3 and so on, in m.
        storeys: The height of each storey above ground, in m, from the lowest up.
        material: The ``Material`` of every part that is given no other.
        basements: The height of each basement, in m, from the lowest up.
        mass: The share of each load case that counts as mass, as {case: share}. "G" counts whole unless it is listed.
            None means G + 0.5 Q, as NCSE-02 takes for dwellings.
        mesh: The size of the shells of meshed slabs and walls, in m.
        title: The heading of tables and reports.
        rigid_joints: The share of each joint, from 0 to 1, that is rigid in the beams and columns.
        net_weight: Whether concrete that lies in two members is weighed only once.
    """

    def __init__(
        self,
        x: Iterable[float],
        y: Iterable[float],
        storeys: Sequence[float],
        material: Material,
        basements: Sequence[float] = (),
        mass: Mapping[str, float] | None = None,
        mesh: float = 1.0,
        title: str = "",
        rigid_joints: float = 0.0,
        net_weight: bool = False,
    ) -> None:
        self._material = instance("Building: material", material, Material)
        shares = {"G": 1.0, **({"Q": 0.5} if mass is None else mass)}
        grid, rigid = Grid(x, y, storeys, basements), between("Building: rigid_joints", rigid_joints, 0, 1)
        check_grid(grid)
        size = checked_mesh(positive("Building: mesh", mesh))
        self._parts = Parts(grid, size, shares, str(title), rigid, bool(net_weight))
