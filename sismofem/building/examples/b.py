"""Example B: a long, narrow block with two stair cores on one façade, an overhang and a braced basement."""

from ..._checks import between, choice
from ...codes.ncse02 import NCSE02
from ...errors import Note
from ...materials.material import Material
from ...materials.section import Section
from ..building import Building
from ..generation.geometry.wall_layout import cracked, section_of
from .lorca import CRACKED, DENSITY, EHE_MODULUS, FEATURES, MASS, Example, add_loads, shear_share, wall_options

CORES = {"core left": "D2 D1 E1 E2", "core right": "K2 K1 L1 L2"}
BESIDE_WELLS = "A1 D1 D2 E2 E1 K1 K2 L2 L1 O1"  # The façade, turning in round the stairs.
_FEATURES = FEATURES | {
    "Rigid brace": Note("The guide models the basement's perimeter wall as rigid crosses."),
    "vertical earthquake is due": Note("The guide starts two columns on beams of the first floor."),
    "Irregular": Note("Both of the guide's cores stand on one façade, so the building twists as it sways."),
}


def example_b(
    *,
    E: float = EHE_MODULUS,
    beam_width: float = 0.30,
    frame_stiffness: float = 1.0,
    wall_shear: float | None = None,
    core_depth: float = 3.65,
    storeys: int = 4,
    floors: str = "rigid",
    walls: str = "bars",
) -> Example:
    """Build Example B of the Lorca guide, a long block with two cores. The defaults are the guide's model, untuned.

    Args:
        E, beam_width, frame_stiffness, wall_shear, floors, walls: As for ``example_a``.
        core_depth: The side along Y of the cores, which measure 3.65 by 2.75, in m.
        storeys: The number of storeys over the ground floor, 4 or 5.

    Returns:
        An ``Example``.
    """
    choice("kind of floors", floors, ("rigid", "braced"))
    bars = choice("kind of walls", walls, ("bars", "frames", "shells")) == "bars"
    shear = shear_share(walls, wall_shear)
    depth = between("example_b: core_depth", core_depth, 2.75, 3.65)
    # Stated: the short sides are the thick ones. Inferred from the core's weight and centroid: that is its web.
    leg, web = (0.30, 0.50) if depth > 3.2 else (0.50, 0.30)
    # Stated: 39.31 × 9.125 m, spans to 3.8 m, and cores about x = ±9.79 on one façade. The rest is assumed.
    reach = (6.4 - depth - leg) / 2
    well = reach + bars * (leg / 2 + 0.175)  # A bar carries no beams, so they get columns just outside the core.
    half = [2.74, 5.48, 9.79 - well, 9.79 + well, 14.13, 16.89, 19.655]
    X, Y = [*(-x for x in reversed(half)), 0, *half], [-4.5625, depth - web / 2 - 4.5625, 0, 3.6, 4.5625]
    upper = range(1, choice("number of storeys", storeys, (4, 5)) + 1)
    concrete = Material(E, 0.2, DENSITY)  # ν is assumed.
    # Storeys of 2.80 m are stated. Inferred from the core's weight and its M/V: five of them, the braced one included,
    # although the text describes five over the ground floor.
    b = Building(X, Y, [2.80] * storeys, concrete, basements=[2.80], mass=MASS, mesh=0.7, title="Lorca B")
    # Inferred: stair wells, which give the stated range of floor areas. A bar needs the floor to reach its axis.
    wells = [] if bars else list(CORES.values())
    b.slab(floors, storeys=0, outline="A1 O4", holes=wells, span="y")
    b.slab(floors, storeys=upper[:-1], holes=wells, span="y")  # Stated: they overhang; by 0.96 m is assumed.
    b.slab(floors, storeys=storeys, span="y")
    add_loads(b, range(storeys), storeys, f"{BESIDE_WELLS} O5 A5" if bars else None)

    column, beam = Section.rectangle(0.30, 0.30), Section.rectangle(beam_width, 0.25)  # As in Example A.
    b.columns(column, modifiers=frame_stiffness)
    b.columns(None, [(x, Y[-1]) for x in X])
    b.columns(column, [(-9.79, 3.6), (9.79, 3.6)], upper[1:], modifiers=frame_stiffness)  # Stated: from floor 1.
    for line in ("x", "A1 A4", "O1 O4"):
        b.beams(beam, line, modifiers=frame_stiffness)
    for x in X:  # Assumed: cantilevers carry the overhang.
        b.beams(beam, [(x, Y[-2]), (x, Y[-1])], upper, modifiers=frame_stiffness)

    modifiers = cracked(CRACKED, shear)
    for (name, path), x in zip(CORES.items(), (-9.79, 9.79), strict=True):
        if bars:
            # Inferred from its axial forces: a bar at its centroid, with no floor load and no beams that couple it.
            corners = [(x - reach, Y[1]), (x - reach, Y[0]), (x + reach, Y[0]), (x + reach, Y[1])]
            section, (_, y) = section_of([((corners[n], corners[n + 1]), t) for n, t in enumerate((leg, web, leg))])
            b.columns(section, (x, y + web / 2), modifiers=modifiers, wall=name)  # Its outer face is the façade.
            # On a beam's axis a bar is joined to no other beam. This one is pinned, and lies along the floor's span.
            b.beams(beam, [(x, Y[0]), (x, Y[1])], modifiers=frame_stiffness, pinned=True)
        else:
            b.wall(name, path, [leg, web, leg], **wall_options(walls, shear))
    # Stated: the rectangles. Assumed: their places, and a cross and Ls that complete the stated wall lengths.
    b.columns(Section.rectangle(0.3, 1.0), "C3 F3 J3 M3", modifiers=modifiers, wall="1.00 walls")
    b.columns(Section.rectangle(1.0, 0.3), "H4", modifiers=modifiers, wall="1.00 wall along Y")
    b.columns(Section.rectangle(1.5, 0.3), "A2 A4 O2 O4", modifiers=modifiers, wall="1.50 walls")
    b.columns(Section.cross(1.5, 2.1, 0.3), "H3", modifiers=modifiers, wall="cross")
    b.columns(Section.angle(0.9, 1.0, 0.3), "O1", angle=180, modifiers=modifiers, wall="L walls")
    b.columns(Section.angle(1.0, 0.9, 0.3), "A1", angle=90, modifiers=modifiers, wall="L walls")

    # Stated: the perimeter wall under the ground floor, as rigid crosses.
    for side in ([(x, y) for x in X] for y in (Y[0], Y[3])):
        b.brace(side, "rigid", 0)
    for end in ([(x, y) for y in Y[:4]] for x in (X[0], X[-1])):
        b.brace(end, "rigid", 0)
    published = {"x": (0.303, 0.411), "y": (0.319, 0.476)}
    return Example(b, NCSE02(ab=0.12, K=1.0, C=1.45, mu=2), 2270.72, published, _FEATURES)  # Stated.
