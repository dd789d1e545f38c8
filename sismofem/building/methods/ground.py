"""The methods of ``Building`` for its foundations, the soil round it and its infills."""

from collections.abc import Iterable
from typing import Any

from ..._checks import choice, finite, instance, non_negative, positive
from ..._types import DOFS
from ...errors import InputError
from ...fem.data import Retained
from ...fem.retained import checked_soil
from ...materials.infill import Infill
from ...materials.material import Material
from ..grid import Which
from ..parts.ground import Backfill, EarthPressure, Infills, Raft, Springs
from ..parts.slabs import Slab
from ..state import BuildingState
from .replacing import infills_left


class Surroundings(BuildingState):
    def infill(
        self,
        bays: Any,
        infill: Infill | None,
        storeys: Which = None,
        offset: bool | float = False,
        *,
        stiffened: bool = True,
    ) -> None:
        """Fill bays with masonry, which acts as a crossed pair of struts in each.

        It replaces earlier infills there. Its weight is not added, so give that with ``facade_load``.

        Args:
            bays: A path such as "A1-D1".
            infill: The ``Infill``. None removes the infills there.
            storeys: One storey's number, or several. None means all.
            offset: With False the struts run from joint to joint. Otherwise they meet the columns away from the joints
                and load them in shear: at the strut's edge if it is True, or at that many metres.
            stiffened: Whether offset struts are stiffened, so that the frame still gains the panel's stiffness.
        """
        grid, gap = self._parts.grid, offset if offset is True else non_negative("infill: offset", offset)
        chosen, lines = grid.storeys(storeys), grid.path(bays)
        new = (
            [] if infill is None else [Infills(chosen, lines, instance("infill", infill, Infill), gap, bool(stiffened))]
        )
        parts = self._edit()
        parts.infills = infills_left(parts.infills, lines, chosen) + new

    def springs(self, at: Any = None, *, wall: str | None = None, per_metre: bool = False, **stiffness: float) -> None:
        """Stand foundations on springs, in place of any earlier ones there.

        Directions that are not named stay fixed, so a call with no stiffness fixes the place again. Under a raft the
        springs are piles, which add to its soil.

        Args:
            at: The places, each of which gets one set. None means every column, and every end, corner and grid point of
                a wall.
            wall: In place of ``at``, the name of a wall that gets one set at its centroid, such as a core's pile cap.
            per_metre: Whether the stiffnesses are for each metre of that wall, as under a strip footing.
            **stiffness: Any of ``ux``, ``uy`` and ``uz``, in kN/m, and of ``rx``, ``ry`` and ``rz``, in kN·m/rad.
        """
        given = {choice("DOF", dof, DOFS): non_negative(f"springs: {dof}", k) for dof, k in stiffness.items()}
        if (at is not None and wall is not None) or (per_metre and wall is None):
            raise InputError("springs: give either places, at=, or a wall's name, wall=. Only a wall takes per_metre.")
        points = None if at is None else self._parts.grid.points(at)
        self._edit().springs.append(Springs(points, given, None if wall is None else str(wall), bool(per_metre)))

    def soil(self, wall: str, modulus: float | None, ground: float = 0.0) -> None:
        """Back a wall with soil springs, normal to its face. The soil's load is given with ``earth_pressure``.

        Args:
            wall: The wall's name.
            modulus: The soil's subgrade modulus, in kN/m³. None removes the springs.
            ground: The elevation up to which they reach, in m.
        """
        if modulus is None:
            del self._edit().backfills[choice("wall with soil", str(wall), self._parts.backfills)]
        else:
            self._edit().backfills[str(wall)] = Backfill(
                positive("soil: modulus", modulus), finite("soil: ground", ground)
            )

    def earth_pressure(
        self,
        unit_weight: float | None = 19.0,
        friction_angle: float = 30.0,
        *,
        ground: float = 0.0,
        water_table: float | None = None,
        surcharge: float = 0.0,
        walls: str | Iterable[str] | None = None,
        side: str | None = None,
    ) -> None:
        """Load the buried walls with the pressure of soil at rest, and of its water.

        It adds the load cases "H" for the earth, "Hw" for the water and the uplift on a raft, and "Hq" for the
        surcharge. None of them counts as mass. It replaces earlier soil on the same walls.

        Args:
            unit_weight: That of the soil with its water, in kN/m³. None says that no soil bears on the walls.
            friction_angle: The soil's φ′, in degrees, which gives K0 = 1 - sin φ′.
            ground: The elevation of the ground, in m.
            water_table: The elevation of the water, in m. None means dry soil.
            surcharge: A load on the ground, in kN/m².
            walls: The name of a wall, or several. None means every outer wall below ``ground``.
            side: "left" or "right", looking along the path of the walls named. None means the outside of the building.
        """
        names = None if walls is None else (walls,) if isinstance(walls, str) else tuple(map(str, walls))
        if names == () or (side is not None and names is None):
            raise InputError("earth_pressure: name some walls=, or leave out both walls and side.")
        soil = None
        if unit_weight is not None:
            soil = checked_soil(
                "earth_pressure", Retained((), ground, water_table, unit_weight, friction_angle, surcharge)
            )
        side = None if side is None else choice("side", side, ("left", "right"))
        parts = self._edit()
        parts.earth = [*(parts.earth if names else ()), EarthPressure(soil, names, side)]

    def raft(
        self, thickness: float | None, modulus: float | None, outline: Any = None, material: Material | None = None
    ) -> None:
        """Found the building on a meshed raft, which rests on vertical springs.

        It replaces any raft there. It slides only on the springs of its piles.

        Args:
            thickness: In m. None removes the raft there.
            modulus: The soil's vertical subgrade modulus, in kN/m³. It may be None when a raft is removed.
            outline: Its area. None means the whole grid.
            material: None means the building's own.
        """
        grid = self._parts.grid
        shape = grid.region([grid.crossings[0], grid.crossings[-1]] if outline is None else outline)
        base, slabs, rafts = frozenset([grid.base]), [], []
        if thickness is not None:
            depth = positive("raft: thickness", thickness)
            rafts = [Raft(shape, depth, positive("raft: modulus", modulus))]
            slabs = [Slab(base, shape, "meshed", depth, self._of(material), None, 1.0)]
        parts = self._edit()
        slabs += [slab._replace(shape=slab.shape - shape) if slab.storeys == base else slab for slab in parts.slabs]
        rafts = [*(raft._replace(shape=raft.shape - shape) for raft in parts.rafts), *rafts]
        parts.slabs = [slab for slab in slabs if slab.shape.area]
        parts.rafts = [raft for raft in rafts if raft.shape.area]
