"""Example A: five storeys of shallow-beam frames, braced by a central core or by four façade walls."""

from collections.abc import Iterator
from itertools import pairwise, product

from ..._checks import choice
from ...codes.ncse02 import NCSE02
from ...errors import Note
from ...materials.material import Material
from ...materials.section import Section
from ..building import Building
from ..generation.geometry.wall_layout import cracked, section_of
from ..grid import Point
from .lorca import CRACKED, DENSITY, EHE_MODULUS, FEATURES, MASS, Example, add_loads, shear_share, wall_options

# Stated: 29.67 × 17.48 m. Inferred from the lever arms of its simplified method: the core and wall axes at x = ±1.225,
# ±14.835 and y = ±3.75. The rest is assumed, and does not follow the stated longest spans of about 4.50 and 3.60 m.
X = [-14.835, -11.2, -7.6, -4.0, -1.225, 1.225, 4.0, 7.6, 11.2, 14.835]
Y = [-8.74, -6.3, -3.75, 0, 3.75, 6.3, 8.74]
# Stated: recesses at the corners and in the middle of the long sides. Their size is assumed.
OUTLINE = "A2 B2 B1 D1 D3 G3 G1 I1 I2 J2 J6 I6 I7 G7 G5 D5 D7 B7 B6 A6"
STAIR_WELL = [(-1.225, 0.35), (1.225, 3.75)]  # Inferred: it leaves the stated 395 m² a floor.
PUBLISHED = {
    "core": (2132.36, {"x": (0.660, 0.705), "y": (0.624, 0.672)}),
    "walls": (2231.13, {"x": (0.767, 0.705), "y": (0.366, 0.662)}),
}
_CORE_FEATURES = FEATURES | {
    "Irregular": Note(
        "A central core resists twisting poorly, and this one is not symmetric. Ours twists more than the guide's."
    )
}


def example_a(
    alternative: str = "core",
    *,
    E: float = EHE_MODULUS,
    beam_width: float = 0.30,
    frame_stiffness: float = 1.0,
    wall_shear: float | None = None,
    floors: str = "rigid",
    walls: str = "bars",
) -> Example:
    """Build Example A of the Lorca guide, a block of five storeys. The defaults are the guide's figures, untuned.

    The guide leaves open ``E``, ``beam_width``, ``frame_stiffness`` and ``wall_shear``.

    Args:
        alternative: "core" for the guide's alternative I, or "walls" for its alternative II.
        E: The concrete's modulus, in kPa.
        beam_width: In m.
        frame_stiffness: The share of the gross stiffness in the beams and columns.
        wall_shear: The same share for the shear of the walls. With None, "bars" have no shear deformation, as in the
            guide, and "frames" have their gross one.
        floors: "rigid" or "braced".
        walls: "bars" on their axes, as in the guide; "frames" with rigid arms; or "shells", which are cracked in shear
            too.

    Returns:
        An ``Example``.
    """
    choice("alternative", alternative, PUBLISHED)
    choice("kind of floors", floors, ("rigid", "braced"))
    choice("kind of walls", walls, ("bars", "frames", "shells"))
    shear = shear_share(walls, wall_shear)
    concrete = Material(E, 0.2, DENSITY)  # ν is assumed.
    b = Building(X, Y, [2.75] * 5, concrete, mass=MASS, mesh=0.7, title=f"Lorca A, {alternative}")  # Heights stated.
    b.slab(floors, outline=OUTLINE, holes=[STAIR_WELL], span="y")  # Stated: one way, onto frames along X.
    # Inferred: most columns are said to be about as thick as the walls, though the hand estimate of the mass has 0.25.
    b.columns(Section.rectangle(0.30, 0.30), modifiers=frame_stiffness)
    beam = Section.rectangle(beam_width, 0.25)  # Inferred from the guide's hand estimate of the mass.
    for line in ("x", OUTLINE + " A2", "E3 E5", "F3 F5"):  # Stated: frames along X, and ties on slab edges.
        b.beams(beam, line, modifiers=frame_stiffness)
    add_loads(b, range(1, 5), 5)
    if alternative == "core":
        b.columns(None, "E3 E4 E5 F3 F4 F5")
    for name, path, axis in _piers(alternative):
        if walls == "bars":
            b.columns(
                section_of([(leg, 0.30) for leg in pairwise(path)])[0],
                axis,
                modifiers=cracked(CRACKED, shear),
                wall=name,
            )
        else:
            b.wall(name, path, 0.30, **wall_options(walls, shear))
    site = NCSE02(ab=0.12, K=1.0, C=1.6, mu=2)  # Stated.
    return Example(b, site, *PUBLISHED[alternative], _CORE_FEATURES if alternative == "core" else FEATURES)


def _piers(alternative: str) -> Iterator[tuple[str, list[Point], Point]]:
    """Each wall's name, its centre line, and where its bar meets the beams. All are 0.30 thick, as stated."""
    if alternative == "walls":  # Stated: a 3.20 web along Y and 1.50 flanges. That they open inwards is assumed.
        for number, (side, y) in enumerate(product((-1, 1), (-3.75, 3.75)), 1):
            x, tip = 14.835 * side, 13.485 * side
            yield f"C{number}", [(tip, y - 1.45), (x, y - 1.45), (x, y + 1.45), (tip, y + 1.45)], (x, y)
        return
    # Stated: 2.75 × 7.80 in five piers. Inferred from their forces and weight: 2.75 × 1.0, 1.3, and 3.4 × 0.6.
    yield "top C", [(-1.225, 2.9), (-1.225, 3.75), (1.225, 3.75), (1.225, 2.9)], (0, 3.75)
    for name, side in (("left", -1), ("right", 1)):
        x = 1.225 * side
        yield f"central {name}", [(x, 0.55), (x, 1.85)], (x, 1.2)
        yield f"L {name}", [(x, -0.5), (x, -3.75), (0.775 * side, -3.75)], (x, -2.33)
