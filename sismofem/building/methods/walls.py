"""The methods of ``Building`` for its walls."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import dist
from typing import Any

import numpy as np

from ..._checks import finite, positive, vector
from ...errors import InputError
from ...materials.material import Material
from ..grid import NEAR, Which
from ..parts.walls import Opening, Wall
from ..state import BuildingState
from .replacing import removed, replaced


class Walls(BuildingState):
    def wall(
        self,
        name: str,
        path: Any,
        thickness: float | Sequence[float] | None,
        storeys: Which = None,
        meshed: bool = False,
        openings: Iterable[Sequence[float]] = (),
        stiffness: float = 1.0,
        shear_stiffness: float | None = None,
        material: Material | None = None,
        base: float | None = None,
    ) -> None:
        """Add a wall or a core, in place of whatever wall stands there.

        Args:
            name: Its name in the results. Walls elsewhere may share it, and then count as one.
            path: Its centre line. It may be None when a wall is removed by its name.
            thickness: In m, one for the whole wall or one for each leg. None removes the walls along ``path``, or with
                no path the wall of that name.
            storeys: One storey's number, or several. None means all.
            meshed: True models it with shells, and False with frames on rigid arms.
            openings: Each is (start, end, sill, head), in m along the path and above the floor. They repeat on every
                storey of the wall.
            stiffness: The cracked share of the gross stiffness.
            shear_stiffness: Another share for the shear of a wall of frames. None means ``stiffness``.
            material: None means the building's own.
            base: The elevation of its own foundation, in m. None means the building's base level.
        """
        grid, owner = self._parts.grid, f"wall {name!r}"
        chosen = grid.storeys(storeys)
        if thickness is None:
            left = removed(self._parts, str(name), None if path is None else grid.path(path), chosen)
            self._edit().walls = left
            return
        legs = grid.path(path)
        listed = vector(
            f"{owner}: thickness", [thickness] * len(legs) if np.isscalar(thickness) else thickness, len(legs)
        )
        holes = sorted(Opening(*vector(f"{owner}: an opening", opening, 4).tolist()) for opening in openings)
        length, lowest = sum(dist(*leg) for leg in legs), min(grid.z[s] - grid.z[s - 1] for s in chosen)
        for hole in holes:
            if not (0 <= hole.start < hole.end <= length + NEAR and 0 <= hole.sill < hole.head <= lowest + NEAR):
                raise InputError(
                    f"{owner}: opening {tuple(hole)} does not fit {length:g} × {lowest:g} m; "
                    "give (start, end, sill, head)."
                )
        if not meshed and any(b.start < a.end + NEAR for a, b in pairwise(holes)):
            raise InputError(f"{owner}: its openings leave no pier between them; move them, or use meshed=True.")
        points, thick = (
            (legs[0][0], *(end for _, end in legs)),
            tuple(positive(f"{owner}: thickness", t) for t in listed),
        )
        share = positive(f"{owner}: stiffness", stiffness)
        shear = share if shear_stiffness is None else positive(f"{owner}: shear_stiffness", shear_stiffness)
        if meshed and shear != share:
            raise InputError(f"{owner}: a meshed wall has one stiffness; leave out shear_stiffness.")
        foot = None if base is None else finite(f"{owner}: base", base)
        wall = Wall(
            chosen, str(name), points, thick, self._of(material), bool(meshed), share, shear, tuple(holes), foot
        )
        parts = self._edit()
        parts.walls = [*replaced(parts, wall), wall]
