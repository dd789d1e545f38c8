"""The methods of ``Building`` for its slabs."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import shapely

from ..._checks import choice, finite, instance, non_negative, positive, vector
from ...errors import InputError
from ...materials.material import Material
from ...materials.ribs import Ribs
from ..generation.geometry.slab_zones import tidy
from ..grid import Storeys, Which
from ..parts.slabs import Drops, Slab
from ..state import BuildingState

_SPANS = {"two-way": None, "x": 0.0, "y": 90.0}


class Slabs(BuildingState):
    def slab(
        self,
        kind: str | None = "rigid",
        thickness: float | None = None,
        storeys: Which = None,
        outline: Any = None,
        holes: Iterable[Any] = (),
        span: str | float = "two-way",
        stiffness: float = 1.0,
        material: Material | None = None,
        *,
        ribs: Ribs | None = None,
        angle: float | None = None,
        heads: float | None = None,
        drops: Sequence[float] | None = None,
    ) -> None:
        """Add a floor at the top of the storeys, in place of any earlier slab there.

        Args:
            kind: "rigid" for a diaphragm, "braced" for a cross in each bay, or "meshed" for shells, which is the only
                kind that bends. None only removes the slab there.
            thickness: The whole depth in m, ribs included. It gives the slab its weight, and makes a braced floor
                flexible. With None, a rigid or braced slab weighs nothing.
            storeys: One storey's number, or several. None means all.
            outline: Its area. None means the whole grid.
            holes: Areas that are cut from it. One at the edge makes a recess.
            span: "two-way", or the direction in which the load travels to the beams, as along joists: "x", "y" or
                degrees from X.
            stiffness: The cracked share of the gross stiffness.
            material: None means the building's own.
            ribs: The ``Ribs`` of a waffle slab or of a floor of joists. None means a solid slab.
            angle: The turn from X of the ribs, the heads and the drops, in degrees. None follows ``span``, or else X.
            heads: The side of the solid squares round the columns of a slab with ribs, in m, or 0 for none. A slab with
                heads is also solid along its walls. With None, a waffle slab has heads of a third of the span, and a
                one-way slab has none.
            drops: The (side, whole thickness) of a drop panel at each column, in m. None means no panels.
        """
        grid = self._parts.grid
        chosen = grid.storeys(storeys)
        shape = whole = grid.region([grid.crossings[0], grid.crossings[-1]] if outline is None else outline)
        for hole in [holes] if isinstance(holes, str) else holes:
            shape = shape - grid.region(hole)
        if shape.is_empty:
            raise InputError("slab: its holes leave nothing of it; check their corners.")
        if kind is None:
            self._edit().slabs = list(_replaced(self._parts.slabs, chosen, shape, shape))
            return
        meshed = choice("kind of slab", kind, ("rigid", "braced", "meshed")) == "meshed"
        if meshed or thickness is not None or ribs is not None or drops is not None:
            thickness = positive("slab: thickness", thickness)
        way = _SPANS[choice("span", span, _SPANS)] if isinstance(span, str) else finite("slab: span", span)
        turn = way or 0.0 if angle is None else finite("slab: angle", angle)
        if ribs is not None:
            ribs = instance("slab: ribs", ribs, Ribs).checked("slab", thickness or 0)
            if ribs.ways == 1:
                way = turn = _along_ribs(way, None if angle is None else turn)
        elif heads:
            raise InputError("slab: heads are the solid parts of a slab with ribs; give ribs=, or use drops=.")
        if heads is not None or not (ribs and ribs.ways == 2):
            heads = non_negative("slab: heads", heads or 0)
        share, panels = positive("slab: stiffness", stiffness), _drops(drops, thickness or 0)
        shape = shapely.set_precision(shapely.set_precision(shape, 1e-6), 0)
        slab = Slab(chosen, shape, kind, thickness, self._of(material), way, share, ribs, turn, heads, panels)
        self._edit().slabs = [*_replaced(self._parts.slabs, chosen, shape, whole), slab]


def _along_ribs(span: float | None, angle: float | None) -> float:
    given = [way for way in (span, angle) if way is not None]
    if not given or (given[0] - given[-1]) % 180:
        raise InputError('slab: one-way ribs run the way the slab spans; give it once, as span="x", "y" or degrees.')
    return given[0]


def _drops(drops: Sequence[float] | None, thickness: float) -> Drops | None:
    if drops is None:
        return None
    side, depth = vector("slab: drops, as (side, thickness),", drops, 2).tolist()
    if depth <= thickness:
        raise InputError(f"slab: drops {depth:g} thick are no deeper than the slab; give their whole thickness.")
    return Drops(positive("slab: the side of the drops", side), depth)


def _replaced(slabs: list[Slab], storeys: Storeys, shape: shapely.Geometry, whole: shapely.Geometry) -> Iterator[Slab]:
    """What a new slab leaves. Its holes go through a slab that it replaces, but one that only fills a hole stays."""
    for slab in slabs:
        if not slab.storeys & storeys or tidy(slab.shape & shape).is_empty:
            yield slab
            continue
        if slab.storeys - storeys:
            yield slab._replace(storeys=slab.storeys - storeys)
        if not (rest := tidy(slab.shape - whole)).is_empty:
            yield slab._replace(storeys=slab.storeys & storeys, shape=rest)
