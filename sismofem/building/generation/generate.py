"""From a building's parts to its model."""

from ..._process import collector_paused
from ..._progress import progress
from ...errors import warning_once
from ..limits import check_members
from ..parts.parts import Parts
from .checks.doubled import check_doubled
from .checks.loose import check_joined, check_shares
from .describe import describe
from .flooring.decks import add_decks
from .flooring.diaphragms import tie_floors
from .flooring.slabs import mesh_slabs
from .framing.beams import add_beams
from .framing.braces import add_braces
from .framing.columns import add_columns
from .framing.infills import add_infills, plan_infills
from .framing.isolators import check_isolators
from .framing.joints import join_members
from .grid_lines import add_grid_lines
from .ground.bedding import add_backfills
from .ground.supports import add_supports
from .layout import Layout
from .loads.earth import add_earth_pressure
from .loads.floor_loads import add_loads
from .siting import in_own_axes, own_axes_of, put_on_site
from .staircases.stairs import add_stairs
from .storeys import add_storeys
from .walling.seats import seat_members
from .walling.walls import add_walls

STEPS = (
    add_walls,
    add_beams,
    mesh_slabs,
    join_members,
    add_stairs,
    seat_members,
    add_columns,
    add_braces,
    tie_floors,
    add_decks,
)


@progress("Building the model")
@warning_once()
@collector_paused()
def generate(parts: Parts) -> Layout:
    """In the building's own axes. The layout stays in those, and the model is then put on the site."""
    check_members(parts)
    axes = own_axes_of(parts)
    layout = Layout(in_own_axes(parts, axes), axes)
    check_doubled(layout)
    panels = plan_infills(layout)
    for step in STEPS:
        step(layout)
    add_infills(layout, panels)
    add_supports(layout)
    add_backfills(layout)
    add_storeys(layout)
    check_joined(layout)
    check_isolators(layout)
    add_loads(layout)
    check_shares(layout)
    add_earth_pressure(layout)
    put_on_site(layout.model._data, axes)
    add_grid_lines(layout.model, parts.grid)
    layout.model._data.description = describe(parts, layout.model._data)
    return layout
