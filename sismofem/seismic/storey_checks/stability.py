"""θ = P·d/(V·h) of each floor (EN 1998-1 4.4.2.2)."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._types import Bools, Floats, Ints
from ...fem.anatomy.basements import propped_floors
from ...fem.anatomy.floors import EachFloor
from ...fem.anatomy.floors.wings import Wings
from ...fem.anatomy.labels import extent, marked, matches, spread
from ...fem.results.by_floor import FloorResults, StoreyQuantity
from ...fem.results.gauge import Gauge
from ...fem.results.response import Response
from ...fem.structure import Structure
from ...units import g

_ROUND_OFF = 1e-9
_SAME_HEIGHT = 0.01  # of a storey
_APART = 1.25  # Towers whose tilts differ by this factor are not held together by their bridge.


class Stability(NamedTuple):
    """A row a floor."""

    gravity: Floats  # P, across its cut
    weight: Floats  # g times the mass that it carries
    theta: Floats


class SwayingParts(NamedTuple):
    """A row for each floor, and then for each wing. Its θ is about leaning × drift / inertia."""

    floor: Ints
    leaning: Floats  # the weight that it carries, over its height
    drift: Gauge
    inertia: Gauge  # of all that it carries


def loads_and_weights(structure: Structure, gravity: Response | None) -> tuple[Floats, Floats]:
    """(floors,) each: what crosses its cut under ``gravity``, and the weight of the mass that it carries.

    Where nothing crosses it, as in a stick of links, the load is that weight.
    """
    floors = structure.floors.each
    weight = g * floors.carries @ floors.masses
    load = weight if gravity is None else gravity.by_floor.compression
    return np.where(np.abs(load) > _ROUND_OFF * weight, load, weight), weight


def stability(earthquake: Response, axis: int, gravity: Response | None) -> Stability:
    """Under a design ``earthquake`` along one axis. A floor takes the worst θ of any part that sways by itself."""
    structure = earthquake.structure
    load, weight = loads_and_weights(structure, gravity)
    shear = _storey_shears(earthquake, axis)
    has_shear = shear > _ROUND_OFF * shear.max(initial=0)
    load_per_shear = np.maximum(load, 0) / np.where(has_shear, shear, np.inf)
    of_floor = load_per_shear * _tilts(earthquake, axis, gravity, load)

    of_parts = _bridged_thetas(earthquake.by_floor, axis, load_per_shear)
    floors = structure.floors.each
    wings = Wings.of(structure, floors, structure.anatomy.lobes.of_nodes)
    if wings is not None:
        of_wings = _wing_loads(wings, floors, gravity, load) * _tilts_per_shear(earthquake, axis, wings, weight)
        of_parts[wings.floor] = 0
        np.maximum.at(of_parts, wings.floor, of_wings)
    return Stability(gravity=load, weight=weight, theta=np.maximum(of_floor, of_parts))


def swaying_parts(structure: Structure) -> SwayingParts:
    floors = structure.floors.each
    floor, drift, per_height = np.arange(len(floors)), floors.drift, floors.ratios(np.ones(len(floors)))
    carries = sparse.csr_array(floors.carries) @ floors.layout.shares
    wings = Wings.of(structure, floors, structure.anatomy.lobes.of_nodes)
    if wings is not None:
        floor = np.append(floor, wings.floor)
        drift = sparse.vstack([drift, wings.drift], format="csr")
        per_height = np.append(per_height, ~floors.isolated[wings.floor] / wings.heights)
        carries = sparse.vstack([carries, wings.carries], format="csr")
    weight = g * carries @ structure.nodal_mass[:, :2].max(axis=1)
    return SwayingParts(floor, weight * per_height, Gauge(3, drift), _inertia_gauge(structure, carries))


def _storey_shears(earthquake: Response, axis: int) -> Floats:
    """V. What the soil takes braces a storey, and may leave its cut no shear, so there it is at least the inertia."""
    floors = earthquake.structure.floors.each
    shear = np.abs(earthquake.by_floor.shear[:, axis])
    propped = _propped(floors)
    if not propped.any():
        return shear
    carried = sparse.csr_array(floors.carries * propped[:, None]) @ floors.layout.shares
    return np.maximum(shear, _inertia(earthquake, axis, carried))


def _wing_loads(wings: Wings, floors: EachFloor, gravity: Response | None, load: Floats) -> Floats:
    """P. The wings of a floor share its ``load`` as their columns do."""
    in_columns = np.bincount(wings.of_columns + 1, _column_loads(floors, gravity, load))[1:]
    in_all_wings = np.bincount(wings.floor, in_columns, len(floors))
    scale = load / np.maximum(in_all_wings, _ROUND_OFF)
    return in_columns * scale[wings.floor]


def _propped(floors: EachFloor) -> Bools:
    """The floors that carry something held by a support, a spring or a link to the ground at its own level."""
    return floors.carries @ propped_floors(floors.layout) > _ROUND_OFF


def _inertia(earthquake: Response, axis: int, shares: sparse.csr_array) -> Floats:
    """(rows,): the earthquake's force on these ``shares`` (rows, nodes) of the nodes."""
    return _along(earthquake, axis, StoreyQuantity.fixed(_inertia_gauge(earthquake.structure, shares)))


def _inertia_gauge(structure: Structure, shares: sparse.csr_array) -> Gauge:
    on_loads = sparse.kron(shares, np.eye(2, 6), format="csr")
    on_loads.resize(on_loads.shape[0], structure.size)
    return Gauge(2, 0 * on_loads, sparse.csr_array((on_loads.shape[0], len(structure.links))), None, on_loads)


def _along(earthquake: Response, axis: int, quantity: StoreyQuantity) -> Floats:
    return np.abs(earthquake.evaluate(quantity.turned(earthquake.angle))[:, axis])


def _tilts(earthquake: Response, axis: int, gravity: Response | None, load: Floats) -> Floats:
    """(floors,): d/h. Where the columns tilt unevenly, it is the mean of their tilts, weighted by their loads."""
    floors = earthquake.structure.floors.each
    columns, count = floors.columns, len(floors)
    of_centres = floors.ratios(np.abs(earthquake.by_floor.drift[:, axis]))
    uneven = _tilts_unevenly(floors)
    if not uneven.any():
        return of_centres
    loads = _column_loads(floors, gravity, load)
    per_height = loads / np.maximum(columns.heights, _ROUND_OFF)
    places = columns.floor, np.arange(len(columns))
    on_drifts = sparse.csr_array((per_height, places), (count, len(columns)))
    on_drifts = sparse.kron(on_drifts, np.eye(2), format="csr")
    load_times_tilt = _along(earthquake, axis, StoreyQuantity(lambda gauges: gauges.column_drift.mixed(on_drifts)))
    total = np.bincount(columns.floor, loads, count)
    return np.divide(load_times_tilt, total, out=of_centres, where=uneven & (total > 0))


def _tilts_unevenly(floors: EachFloor) -> Bools:
    """By floor: its columns differ in height, or stand on bearings of their own."""
    columns, layout, graph = floors.columns, floors.layout, floors.layout.graph
    on_bearing = spread(graph.joint, graph.ends[graph.bearing, 0])
    on_own_bearing = on_bearing[columns.foot] & (layout.floor_of[columns.foot] < 0)
    has_loose_feet = marked(len(floors), columns.floor[on_own_bearing])
    heights_differ = extent(len(floors), columns.floor, columns.heights) > _SAME_HEIGHT * floors.heights
    return (heights_differ | has_loose_feet) & ~floors.isolated


def _tilts_per_shear(earthquake: Response, axis: int, wings: Wings, weight: Floats) -> Floats:
    """(wings,): d/(V·h). V is the inertia that it carries, so that a wing which leans on another is not blamed."""
    structure, inertia = earthquake.structure, _inertia(earthquake, axis, wings.carries)
    drift = _along(earthquake, axis, StoreyQuantity.fixed(Gauge(3, wings.drift)))
    # The floor's ``weight`` also has the mass between floors, which moves with them.
    on_floors = g * wings.carries @ structure.nodal_mass[:, :2].max(axis=1)
    shear = inertia * wings.shares * weight[wings.floor] / on_floors
    return drift / (wings.heights * np.where(shear > _ROUND_OFF * on_floors, shear, np.inf))


def _bridged_thetas(results: FloorResults, axis: int, leaning: Floats) -> Floats:
    """(floors,): of the worst tower under a bridge too limp to make them sway as one; zero for other floors.

    Each tower has its own tilt, and the P/V, ``leaning``, of its storey below if that is more than the whole floor's.
    """
    floors = results.floors
    columns, thetas = floors.columns, np.zeros(len(floors))
    under = floors.layout.floor_of[columns.foot]
    for floor in np.flatnonzero(floors.bridges):
        own = (columns.floor == floor) & (under >= 0) & (columns.weights > 0)
        towers, tower = np.unique(under[own], return_inverse=True)
        ratios, weights = floors.column_ratios(results.column_drifts)[own, axis], columns.weights[own]
        tilts = np.bincount(tower, weights * ratios) / np.bincount(tower, weights)
        if len(tilts) and tilts.max() > _APART * tilts.min():
            thetas[floor] = (tilts * np.maximum(leaning[towers], leaning[floor])).max()
    return thetas


def _column_loads(floors: EachFloor, gravity: Response | None, load: Floats) -> Floats:
    """(columns,): a frame's compression at its foot; shells and links share the rest of their floor's ``load``."""
    columns, count = floors.columns, len(floors)
    is_known = (columns.frame >= 0) & (gravity is not None)
    known = np.zeros(len(columns))
    if gravity is not None and is_known.any():
        compression = _compression_at_feet(gravity, columns.frame[is_known], columns.foot[is_known])
        known[is_known] = compression * columns.weights[is_known]

    in_frames = np.bincount(columns.floor, known, count)
    left = np.maximum(load - in_frames, 0)
    shares_the_rest = ~is_known | (in_frames == 0)[columns.floor]
    weights = columns.weights * shares_the_rest
    per_weight = left / np.maximum(np.bincount(columns.floor, weights, count), _ROUND_OFF)
    return known + weights * per_weight[columns.floor]


def _compression_at_feet(gravity: Response, tops: Ints, feet: Ints) -> Floats:
    lowest = _lowest_pieces(gravity.structure, tops, feet)
    is_drawn_down = gravity.structure.frames.axes[lowest, 0, 2] < 0
    lower_end = is_drawn_down.astype(np.intp)
    tension = gravity.evaluate(lambda states: states.end_forces[..., 0][:, lowest, lower_end])
    return np.maximum(-tension, 0)


def _lowest_pieces(structure: Structure, tops: Ints, feet: Ints) -> Ints:
    """Of each column: the frame that rises from its foot, if that is not its top piece."""
    uprights = np.flatnonzero(structure.anatomy.upright)
    _, lower_ends = structure.floor_layout.graph.ends[uprights].T
    column, place = matches(lower_ends, feet)
    along = structure.frames.axes[:, 0]
    # Of several that rise from one foot, the one most in line with the top piece is written last.
    order = np.argsort(np.abs(np.sum(along[uprights[place]] * along[tops[column]], axis=1)), kind="stable")
    lowest = tops.copy()
    lowest[column[order]] = uprights[place[order]]
    return np.where((structure.frames.nodes[tops] == feet[:, None]).any(axis=1), tops, lowest)
