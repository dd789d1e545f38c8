"""The flat-slab block of Á. Ruiz Miguel (2022), in the thesis's seven variants. Table numbers are the thesis's.

X is the tower's short side and the garage's long one, as the lengths in tables 3-4 to 3-10 show.
"""

from itertools import pairwise
from math import dist

from ..._checks import choice
from ..._types import DOFS
from ...design.foundations.piles import Pile
from ...design.foundations.soil import Soil
from ...errors import Note
from ...materials.infill import Infill, Leaf
from ...materials.material import Material
from ...materials.section import Section
from ...units import GPa, MPa, g
from ..building import Building

# Inferred from the clear lengths of annex I, which lists the panels by column pair. That bay 2-3 equals 5-6 is assumed.
# Column 18 is beside 11, since in line with 8 and 11 it would leave no room for the cantilever in the stated width.
COLUMNS = {
    **{str(n): (0.0, y) for n, y in enumerate((0, 4.17, 9.07, 12.94, 16.81, 21.71, 25.38), 1)},
    **{"8": (5.89, 0), "9": (5.69, 12.94), "10": (5.30, 25.38), "11": (13.52, 0), "18": (13.52, 2.85)},
    **{str(n): (11.51, y) for n, y in enumerate((5.60, 7.84, 12.94, 18.04, 20.28), 12)},
    "17": (11.21, 25.38),
}
# Inferred from the annex's inertias: the sides along Y and X in cm, from the first floor up. All are in table 3-17.
SIZES = {
    "1 2 3 4 5 6 7 9": [(40, 60), (35, 55), (30, 50), (30, 45), *[(30, 40)] * 5],
    "8 11 18": [(30, 60), (30, 50), (30, 50), (30, 45), (30, 50), (30, 45), *[(30, 40)] * 3],
    "10 17": [(30, 60), (30, 50), (30, 50), (30, 45), (30, 45), *[(30, 40)] * 4],
    "12 13 14 15 16": [(30, 50), (30, 50), (30, 45), (30, 45), *[(30, 40)] * 5],
}
GROUND_SIZE, BASEMENT_SIZE = (40, 60), (40, 70)  # The first is inferred where it has panels; the second is assumed.

# Inferred from the annex: four walls of 1.92 m along X, which its panels meet at these ends. The published shapes need
# walls along Y too, and of full height. That they close each pair into a U is assumed.
WALL_ENDS = {"P4a": (5.71, 5.60), "P4b": (5.71, 7.84), "P4d": (5.71, 18.04), "P4e": (5.71, 20.28)}
CORES = {"core 1": (5.60, 7.84), "core 2": (18.04, 20.28)}  # The Y of their legs.
CORE_WEB, CORE_TIPS = 3.79, 5.71  # along X
# Stated: 16.74 × 27.45 m in the model, 385.66 m², and a cantilever of 2.5 m on one façade. Assumed: which façade, a
# wing by columns 11 and 18, and stair wells behind the cores that leave that area. The stated 4 m of one floor's
# cantilever is left out, since table 3-3 gives that floor the same area.
FLOOR = [(-2.5, -1.035), (14.24, -1.035), (14.24, 3.1), (11.8, 3.1), (11.8, 26.415), (-2.5, 26.415)]
WELL_START, WELL_END = 7.3, 11.086  # along X
FLIGHT_WIDTH, FLIGHT_RUN = 1.0, 2.7  # Assumed.

# Stated: the lengths of its seven walls (table 3-40), which leave one side open. Assumed: their order, the tower's
# place, and the columns.
GARAGE = [(38.66, 22.2), (14.06, 22.2), (14.06, 28.2), (10.7, 28.2), (10.7, 36.6), (-13.0, 36.6), (-13.0, -4.0)]
GARAGE += [(38.66, -4.0)]
GARAGE_WALLS = {f"garage {n}": side for n, side in enumerate(pairwise(GARAGE), 1)}
GARAGE_COLUMNS = [(x, y) for x in (19.5, 26.0, 32.5, 38.66) for y in (2.85, 9.07, 16.81)]
GARAGE_COLUMNS += [(-6.5, y) for y in (0, 6.5, 12.94, 19.4, 25.38, 31.0)] + [(0, 31.0), (5.3, 31.0)]

# Stated, but for K, which follows from the printed strengths. No panel is reduced for openings.
FACING, PERFORATED = Leaf(0.115, 30 * MPa, 7.5 * MPa, 0.35), Leaf(0.11, 10 * MPa, 7.5 * MPa, 0.35)
HOLLOW, THIN = Leaf(0.07, 10 * MPa, 7.5 * MPa, 0.45), Leaf(0.04, 10 * MPa, 7.5 * MPa, 0.45)
UPPER_PANELS = {
    (FACING, HOLLOW): ("1-2", "3-4-5", "6-7-10-17-16-15-14-13-12", "8-11-18"),
    (PERFORATED, HOLLOW): ("1-8",),
    (THIN, PERFORATED, THIN): ("4-9-14",),
}
GROUND_PANELS = {(FACING, HOLLOW): ("P4b-9-P4d", "12-13-14-15-16-P4e"), (PERFORATED, HOLLOW): ("12-P4a",)}

# Stated (tables 3-32, 3-35, 3-37 and 3-39): the vertical and rocking springs of a pair of piles, by their side, and of
# a cap of eight. They are softer than ``Pile.springs``, since the thesis gives a group the axial stiffness of one pile.
PAIRS = {0.235: (69195, 9883), 0.30: (104549, 22198), 0.35: (129692, 32902), 0.40: (153704, 46355)}
CAP_OF_EIGHT = (206761, 141412)

CONCRETE, SLAB_E = Material(33 * GPa, 0.2, 25 / g), 31 * GPa  # Stated (table 3-15), as are the slabs' unit weights.
HEIGHTS, SLAB, WALL, STAIR = [5.3] + [3.0] * 9, 0.30, 0.20, 0.20  # Stated (tables 3-18, 3-21 and 3-24).
TOWER = range(1, 11)


def alicante(
    variant: int = 5, *, turned_columns: bool = False, strut_offset: bool | float = True, pile_side: float = 0.40
) -> Building:
    """Build one of the seven variants of the block in the Alicante thesis.

    The keyword arguments are where the thesis is in doubt.

    Args:
        variant: With a basement, 1 is fixed and bare. On soil springs, 2 is bare, 3 has masonry and 4 has isolated
            masonry. Without a basement, and fixed, 5 is bare, 6 has masonry and 7 has isolated masonry.
        turned_columns: Whether the long sides of the columns lie along Y.
        strut_offset: The ``offset`` of ``Building.infill``.
        pile_side: That of the piles under the columns, in m: 0.235, 0.30, 0.35 or 0.40.

    Returns:
        A ``Building``.
    """
    basement = choice("variant", variant, range(1, 8)) <= 4
    choice("pile side", pile_side, PAIRS)
    b = Building(
        [0, 11.51], [0, 12.94, 25.38], HEIGHTS, CONCRETE, [3.0] * basement, mesh=3.2, title=f"Alicante {variant}"
    )
    b.note(
        Note(
            "The plan is inferred from the list of infill panels, and the cores from the published shapes. The "
            "floor's outline, the layout of the stairs, the garage and the piles under each column are assumed."
        )
    )
    _add_floors(b)
    _add_columns_and_cores(b, range(1 - basement, 11), turned_columns)
    _add_stairs(b)
    if basement:
        _add_garage(b)
    if variant in (2, 3, 4):
        _add_soil(b, pile_side)
    if variant in (3, 4, 6, 7):
        _add_infills(b, isolated=variant in (4, 7), offset=strut_offset)
    return b


def _add_floors(b: Building) -> None:
    wells = [[(WELL_START, first), (WELL_END, second)] for first, second in CORES.values()]
    b.slab("meshed", SLAB, TOWER, FLOOR, holes=wells, material=Material(SLAB_E, 0.2, 17 / g))
    # Stated (tables 3-1 to 3-3); they include the masonry. The first floor also takes the loads of the shops' roof.
    for storeys, dead, live in ((1, 4.5, 4.0), (range(2, 10), 2.0, 2.0), (10, 2.5, 1.5)):
        b.floor_load("G", dead, storeys)
        b.floor_load("Q", live, storeys)
    for first, second in CORES.values():  # Stated: 42.38 m² of stair heads, here as loads on the roof by the wells.
        middle = (first + second) / 2
        head = [(WELL_START - 5.0, middle - 2.119), (WELL_START, middle + 2.119)]
        b.floor_load("G", 0.3 * 17.87 + 3.0, 10, head)
        b.floor_load("Q", 1.0, 10, head)


def _add_columns_and_cores(b: Building, storeys: range, turned: bool) -> None:
    for names, upper_sizes in SIZES.items():
        places = [COLUMNS[name] for name in names.split()]
        for storey in storeys:
            short, long = [BASEMENT_SIZE, GROUND_SIZE, *upper_sizes][storey]
            along_y, along_x = (long, short) if turned else (short, long)
            b.columns(Section.rectangle(along_y / 100, along_x / 100), places, storey)  # Its depth lies along X.
    for name, (first, second) in CORES.items():
        path = [(CORE_TIPS, first), (CORE_WEB, first), (CORE_WEB, second), (CORE_TIPS, second)]
        b.wall(name, path, WALL, storeys, meshed=True)


def _add_stairs(b: Building) -> None:
    """Stated: shells between the floors. Table 3-3 has no load on them."""
    turn = WELL_START + FLIGHT_RUN
    for first, second in CORES.values():
        middle = (first + second) / 2
        up, back = middle - 0.55, middle + 0.55
        flights = [(WELL_START, up), (turn, up), (turn, back), (WELL_START, back)]
        b.stairs(flights, FLIGHT_WIDTH, STAIR, TOWER, loads={}, material=Material(SLAB_E, 0.2, 25 / g))


def _add_garage(b: Building) -> None:
    b.slab("meshed", SLAB, 0, GARAGE, material=Material(SLAB_E, 0.2, 16.34 / g))
    b.floor_load("G", 1.5, 0)  # Stated.
    b.floor_load("Q", 5.0, 0)
    b.columns(Section.rectangle(0.30, 0.30), GARAGE_COLUMNS, 0)
    for name, side in GARAGE_WALLS.items():
        b.wall(name, side, 0.30, 0, meshed=True)


def _group(side: float, along_x: int, spacing: float, printed: tuple[int, int]) -> dict[str, float]:
    """The springs of piles in two rows. The horizontal ones follow from the stated soil, as in the thesis."""
    shaft = [(8.5, 25.5), (5.5, 43.65), (10, 63)]
    pile = Pile(side, 37 * GPa, 5490, shaft, 100.82)
    vertical, rocking = printed
    return pile.springs(along_x, 2, spacing) | {"uz": vertical, "rx": rocking, "ry": rocking}


def _add_soil(b: Building, pile_side: float) -> None:
    """The soil, the piles and the walls' strip footings are stated. Which column has which piles is assumed."""
    b.springs(GARAGE_COLUMNS, wall=None, per_metre=False, **_group(0.235, 1, 0.8, PAIRS[0.235]))
    b.springs(list(COLUMNS.values()), wall=None, per_metre=False, **_group(pile_side, 1, 1.3, PAIRS[pile_side]))
    for name in CORES:
        b.springs(wall=name, per_metre=False, **_group(0.40, 4, 1.3, CAP_OF_EIGHT))
    soil = Soil(2943, 0.4)
    for name, (start, end) in GARAGE_WALLS.items():
        b.soil(name, soil.basement_wall(dist(start, end), 3.0, 0.3))
        across = "uy" if start[1] == end[1] else "ux"
        footing = dict.fromkeys(DOFS, 0.0) | {"uz": soil.strip().vertical, across: soil.strip().horizontal}
        b.springs(wall=name, per_metre=True, **footing)


def _add_infills(b: Building, isolated: bool, offset: bool | float) -> None:
    """The thesis moves each end of a strut along its column by the contact length. Most of those reach mid-height,
    which would leave the strut level, so by default ours meet the columns at the strut's edge. Those that
    meet a core run from joint to joint. As in the thesis, a strut is not stiffened for its offset."""
    places = COLUMNS | WALL_ENDS
    for storeys, panels in ((1, GROUND_PANELS), (range(2, 11), UPPER_PANELS)):
        for leaves, paths in panels.items():
            infill = Infill(leaves, isolated=isolated)
            for start, end in (bay for path in paths for bay in pairwise(path.split("-"))):
                between_columns = start in COLUMNS and end in COLUMNS
                bay = [places[start], places[end]]
                b.infill(bay, infill, storeys, offset if between_columns else False, stiffened=False)
