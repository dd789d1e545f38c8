"""The methods of ``Building`` for its stairs and ramps."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import dist
from typing import Any

import shapely

from ..._checks import instance, non_negative, positive, vector
from ...errors import InputError
from ...materials.material import Material
from ..grid import NEAR, Which
from ..parts.stairs import Stair
from ..state import BuildingState


class Stairs(BuildingState):
    def stairs(
        self,
        flights: Any,
        width: float,
        thickness: float,
        storeys: Which = None,
        *,
        loads: Mapping[str, float] | None = None,
        landing: float | None = None,
        riser: float = 0.175,
        structural: bool = True,
        z: Sequence[float] | None = None,
        stiffness: float = 1.0,
        material: Material | None = None,
    ) -> None:
        """Add stairs up through the storeys, with landings between their flights.

        The same stairs given again replace the earlier ones. Give the slab its hole yourself.

        Args:
            flights: The places of the foot and the head of each flight's centre line, going up.
            width: That of a flight, in m.
            thickness: That of the waist, in m.
            storeys: One storey's number, or several. None means all.
            loads: In kN for each m² in plan, as {case: load}. None takes the loads on the whole floor above.
            landing: The depth of a landing at a turn, in m. None means ``width``.
            riser: The height of a step, in m. The steps weigh as much as a solid layer half that thick.
            structural: With False the stairs have no shells, and are only a load on the floors.
            z: The elevations of the foot and the head, in m, for stairs to a mezzanine or between split levels. It
                needs a single storey. None means from floor to floor.
            stiffness: The cracked share of the gross stiffness.
            material: None means the building's own.
        """
        grid, owner = self._parts.grid, "stairs" if riser else "ramp"
        ends, chosen = grid.points(flights), grid.storeys(storeys)
        lines = tuple(zip(ends[::2], ends[1::2], strict=False))
        if not lines or len(ends) % 2 or min(dist(*line) for line in lines) < NEAR:
            raise InputError(f"{owner}: give two different places for each flight, its foot and then its head.")
        low, high = (0.0, 1.0) if z is None else vector(f"{owner}: z, as (foot, head),", z, 2).tolist()
        if z is not None and (high <= low or len(chosen) > 1):
            raise InputError(f"{owner}: z is the elevation of the foot and then of the head; give one storey with it.")
        given = None if loads is None else instance(f"{owner}: loads", loads, Mapping).items()
        stair = Stair(
            chosen,
            lines,
            positive(f"{owner}: width", width),
            positive(f"{owner}: thickness", thickness),
            positive(f"{owner}: landing", width if landing is None else landing),
            non_negative(f"{owner}: riser", riser),
            self._of(material),
            positive(f"{owner}: stiffness", stiffness),
            None if given is None else tuple((c, non_negative(f"{owner}: the load of {c!r}", q)) for c, q in given),
            bool(structural),
            None if z is None else (low, high),
        )
        self._check_flights(owner, stair)
        # The same stairs given again replace the earlier ones.
        others = [
            other._replace(storeys=other.storeys - chosen)
            if (other.flights, other.elevations) == (lines, stair.elevations)
            else other
            for other in self._parts.stairs
        ]
        self._edit().stairs = [*(other for other in others if other.storeys), stair]

    def ramp(
        self,
        flights: Any,
        width: float,
        thickness: float,
        storeys: Which = None,
        *,
        loads: Mapping[str, float] | None = None,
        landing: float | None = None,
        structural: bool = True,
        z: Sequence[float] | None = None,
        stiffness: float = 1.0,
        material: Material | None = None,
    ) -> None:
        """Add a ramp, which is like ``stairs`` without the steps.

        Args:
            flights: The places of the foot and the head of each flight's centre line, going up.
            width, thickness: Those of the slab, in m.
            storeys: One storey's number, or several. None means all.
            loads, landing, structural, z, stiffness, material: As for ``stairs``.
        """
        options: dict[str, Any] = {"loads": loads, "landing": landing, "structural": structural, "z": z}
        self.stairs(flights, width, thickness, storeys, riser=0, stiffness=stiffness, material=material, **options)

    def _check_flights(self, owner: str, stair: Stair) -> None:
        near = self._parts.grid.near
        for first, second in combinations(stair.flights, 2):
            if (stair.outline(first) & stair.outline(second)).area > stair.width * 0.01:
                raise InputError(
                    f"{owner}: the flights from {near(first[0])} and {near(second[0])} overlap; "
                    "their centre lines must be a width apart, and a landing goes between them."
                )
        for lower, upper, shape in zip(stair.flights, stair.flights[1:], stair.landings, strict=False):
            edges = shapely.MultiPoint([*stair.across(lower, 1, 2), *stair.across(upper, 0, 2)]).geoms
            if not shape.is_empty and not all(shape.boundary.dwithin(point, NEAR) for point in edges):
                raise InputError(
                    f"{owner}: no landing joins {near(lower[1])} to {near(upper[0])}; "
                    "list the flights going up, each from its foot to its head."
                )
