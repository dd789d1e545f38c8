"""From a building's parts to its model."""

from ..._process import collector_paused
from ..parts.parts import Parts
from .beams import add_beams
from .bedding import add_backfills
from .braces import add_braces
from .checks.doubled import check_doubled
from .checks.loose import check_joined, check_shares
from .columns import add_columns
from .decks import add_decks
from .diaphragms import tie_floors
from .grid_lines import add_grid_lines
from .infills import add_infills, plan_infills
from .isolators import check_isolators
from .joints import join_members
from .layout import Layout
from .loading import add_loads
from .slabs import mesh_slabs
from .stairs import add_stairs
from .storeys import add_storeys
from .supports import add_supports
from .walls import add_walls

STEPS = (
    add_grid_lines,
    add_walls,
    add_beams,
    mesh_slabs,
    join_members,
    add_stairs,
    add_columns,
    add_braces,
    tie_floors,
    add_decks,
)


@collector_paused()
def generate(parts: Parts) -> Layout:
    layout = Layout(parts)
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
    return layout
