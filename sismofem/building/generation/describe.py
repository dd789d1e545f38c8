"""The parts of a building, as the description that its model keeps for reports."""

from collections.abc import Iterator

import shapely

from ...fem import description as kept
from ...fem.data import ModelData
from ...fem.description import rings_of
from ..grid import Storeys
from ..parts.ground import Infills
from ..parts.parts import Parts
from ..parts.stairs import Stair
from ..parts.walls import Wall


def describe(parts: Parts, data: ModelData) -> kept.Description:
    counts = len(data.node_loads), len(data.line_loads), len(data.point_loads), len(data.area_loads)
    return kept.Description(
        mesh=parts.mesh,
        rigid_joints=parts.rigid_joints,
        net_weight=parts.net_weight,
        generated_loads=counts,
        floors=tuple(_floors(parts)),
        levels=tuple(
            kept.Level(str(part.level), _outlines(part.region), tuple(part.surface), part.mezzanine)
            for part in parts.levels
        ),
        walls=tuple(map(_wall, parts.walls)),
        stairs=tuple(map(_stair, parts.stairs)),
        infills=tuple(map(_infill, parts.infills)),
        floor_loads=tuple(
            kept.FloorLoad(_names(load.storeys), str(load.case), load.value, _outlines(load.area))
            for load in parts.floor_loads
        ),
        facade_loads=tuple(
            kept.FacadeLoad(_names(load.storeys), str(load.case), load.value, load.lines or ())
            for load in parts.facade_loads
        ),
        rafts=tuple(
            kept.Raft(rings_of(piece), raft.thickness, raft.modulus)
            for raft in parts.rafts
            for piece in _pieces(raft.shape)
        ),
        backfills=tuple(kept.Backfill(wall, soil.modulus, soil.ground) for wall, soil in parts.backfills.items()),
        springs=tuple(
            kept.Springs(part.points or (), dict(part.stiffness), part.wall, part.per_metre) for part in parts.springs
        ),
    )


def _names(storeys: Storeys) -> kept.Names:
    return tuple(str(storey) for storey in sorted(storeys))


def _pieces(shape: shapely.Geometry) -> list[shapely.Geometry]:
    return [piece for piece in shapely.get_parts(shape) if piece.area]


def _outlines(shape: shapely.Geometry | None) -> tuple[kept.Points, ...]:
    return () if shape is None else tuple(rings_of(piece)[0] for piece in _pieces(shape))


def _floors(parts: Parts) -> Iterator[kept.Floor]:
    for slab in parts.slabs:
        for piece in _pieces(slab.shape):
            yield kept.Floor(
                storeys=_names(slab.storeys),
                kind=slab.kind,
                rings=rings_of(piece),
                material=slab.material,
                thickness=slab.thickness,
                ribs=slab.ribs,
                span=slab.span,
                stiffness=slab.stiffness,
                angle=slab.angle,
                heads=slab.heads,
                drops=tuple(slab.drops or ()),
            )


def _wall(wall: Wall) -> kept.Wall:
    return kept.Wall(
        storeys=_names(wall.storeys),
        name=wall.name,
        path=wall.path,
        thickness=wall.thickness,
        material=wall.material,
        meshed=wall.meshed,
        stiffness=wall.stiffness,
        shear_stiffness=wall.shear,
        openings=tuple(kept.Opening(*opening) for opening in wall.openings),
        base=wall.base,
    )


def _stair(stair: Stair) -> kept.Stair:
    return kept.Stair(
        storeys=_names(stair.storeys),
        flights=stair.flights,
        width=stair.width,
        thickness=stair.thickness,
        landing=stair.landing,
        riser=stair.riser,
        material=stair.material,
        stiffness=stair.stiffness,
        structural=stair.structural,
        loads=None if stair.loads is None else dict(stair.loads),
        elevations=tuple(stair.elevations or ()),
    )


def _infill(part: Infills) -> kept.Infill:
    infill = part.infill
    leaves = []
    for leaf in infill.leaves:
        shear_strength = infill.shear_strength or leaf.shear_strength
        figures = leaf.thickness, leaf.fb, leaf.fm, leaf.K, leaf.fk, leaf.E, shear_strength
        leaves.append(kept.Masonry(*map(float, figures)))
    return kept.Infill(
        storeys=_names(part.storeys),
        lines=part.lines,
        leaves=tuple(leaves),
        opening=float(infill.opening),
        isolated=bool(infill.isolated),
        offset=None if part.offset is True else float(part.offset),
        stiffened=part.stiffened,
    )
