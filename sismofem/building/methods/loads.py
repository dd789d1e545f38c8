"""The methods of ``Building`` for its loads."""

from typing import Any

from ..._checks import non_negative
from ..grid import Which
from ..parts.loads import FacadeLoad, FloorLoad
from ..state import BuildingState


class Loads(BuildingState):
    def floor_load(self, case: str, load: float, storeys: Which = None, area: Any = None) -> None:
        """Add a downward load to the slabs.

        Args:
            case: The name of the load case. "G" is permanent and "Q" is live.
            load: In kN for each m² in plan, positive downwards.
            storeys: One storey's number, or several. None means all.
            area: The area that is loaded. None means all the slabs.
        """
        grid, load = self._parts.grid, non_negative("floor_load: the load, which is positive downwards,", load)
        region = None if area is None else grid.region(area)
        self._edit().floor_loads.append(FloorLoad(grid.storeys(storeys), case, load, region))

    def facade_load(self, case: str, load: float, storeys: Which = None, along: Any = None) -> None:
        """Add a downward line load to the floors, such as the weight of a façade or a partition.

        Args:
            case: The name of the load case. "G" is permanent and "Q" is live.
            load: In kN for each metre in plan, positive downwards.
            storeys: One storey's number, or several. None means all.
            along: A path over beams, walls or slabs. None means the outer edge of the slabs.
        """
        grid, load = self._parts.grid, non_negative("facade_load: the load, which is positive downwards,", load)
        lines = None if along is None else grid.path(along)
        self._edit().facade_loads.append(FacadeLoad(grid.storeys(storeys), case, load, lines))
