"""The modifiers that give the frames of a wall the stiffness of the panels they stand for.

Flexibilities here are those of a member racked with both ends kept square, times E·t.
docs/methods/walls.md has the reasoning.
"""

from functools import lru_cache
from math import dist, exp, inf, sqrt

from ....materials.section import Section
from ...grid import NEAR
from ...parts.walls import Wall
from ..geometry.wall_layout import cracked
from ..geometry.wall_records import Face, Pair
from .faces import mean_level

# A member's bending reaches into the joint at its end by about a quarter of its own depth.
_PIER_REACH, _SPANDREL_REACH = 0.3, 0.25
_LEAST_SHEAR = 0.25  # the share of its shear flexibility that a pier always keeps
_MOST_RELIEF = 0.7  # of the shear beside a spandrel, which is uneven even when its mean is nil
_KINKED = 1.5  # the width that bends beside a corner, in heights of the piece; from meshed boxes
FLANGE_WIDTH = 0.3  # of a meshed slab that works with a spandrel, in clear spans
rectangle = lru_cache(maxsize=256)(Section.rectangle)  # Every storey asks for the same ones.


def pier_modifiers(face: Face, length: float, pieces: list[float], joined: int, reach: Pair) -> dict[str, float]:
    """Of a strip of this ``length`` in plan, in ``pieces`` of these heights, with 0, 1 or 2 ``joined`` edges.

    ``reach`` is how far its whole wall goes on below it and above it.
    """
    wall, height, whole = face.wall, sum(pieces), dist(*face.stretch.line)
    modifiers = cracked(wall.stiffness, wall.shear) | {"mass": face.mass}
    zones = []
    if face.clear is not None:
        bottom = mean_level(face.panels, "bottom")
        zones = [min(max(zone, 0.0), height / 2) for zone in (face.clear[0] - bottom, bottom + height - face.clear[1])]
    # Over and under an opening, the pier's stresses spread into the spandrels.
    widths = [whole + sum(min(o.end - o.start, zone) / 2 for o in face.stretch.beside) for zone in zones]
    spread = height / (height - sum(zone * (1 - whole / width) for zone, width in zip(zones, widths, strict=True)))
    bending, shear = _racking(face, length, pieces, joined, zones) if joined or zones else (1.0, 1.0)
    factors = {
        "A": spread**0.5,
        "Iz": spread,
        "Iy": bending,
        "Asz": shear,
        "J": _twisting(face, length, height, joined, reach),
    }
    return {name: value * factors.get(name, 1.0) for name, value in modifiers.items()}


def beside_floor(face: Face, length: float, height: float) -> float:
    """The factor on the shear stiffness across its plane of a piece at a floor, in a wall that has corners.

    The shear strain of the leg round the corner changes at each floor, which kinks this one. Its arms would kink all
    its ``length``, and draw that leg's shear. The real wall bends only near the corner.
    """
    wall = face.wall
    share = min(_KINKED * height / length, 1.0)
    shear = 1.2 * height / (wall.material.G * wall.shear)
    bending = 2 * height**3 / (wall.material.E * wall.stiffness * face.stretch.thickness**2)
    return shear / (shear + (shear + bending) * (1 / share - 1))


def local_bending(face: Face, height: float, gripped: list[float]) -> float:
    """The factor on a pier's shear stiffness across its plane, where beams bend only ``gripped`` shares of it.

    Its arms would make all of it bend. What that leaves out grows with the shear, as a shear strain does.
    """
    wall = face.wall
    shear = 1.2 * height / (wall.material.G * wall.shear)
    racking = height**3 / (wall.material.E * wall.stiffness * face.stretch.thickness**2)
    return shear / (shear + racking * sum(1 / share - 1 for share in gripped) / 2)


def _twisting(face: Face, length: float, height: float, joined: int, reach: Pair) -> float:
    """A joined edge has no end effect. A lone pier is kept from warping across its thickness at the foot."""
    thickness, material = face.stretch.thickness, face.wall.material
    if joined:
        section = rectangle(thickness, length)
        return min(length, thickness) ** 2 * section.A / 3 / section.J
    fading, (below, above) = length * sqrt(material.E / material.G / 48), reach
    total = (below + height + above) / fading

    def relief(z: float) -> float:
        """The twist that the foot saves above this height, over that of a free metre: Vlasov's, for an end torque."""
        return fading * (exp(-z / fading) - exp(z / fading - 2 * total)) / (1 + exp(-2 * total))

    return height / (height - relief(below) + relief(below + height))


def _racking(face: Face, length: float, pieces: list[float], joined: int, zones: list[float]) -> Pair:
    """The factors on a pier's bending and shear stiffness in its plane.

    Shear that reaches a pier along its edges comes, in a frame, in jumps at the nodes. The saw-tooth moment between
    them is a flexibility that the wall does not have, so it is taken out of the pier's shear flexibility, and where
    that is not enough, out of its bending.
    """
    wall, height, whole = face.wall, sum(pieces), dist(*face.stretch.line)

    def bending(span: float) -> float:
        return (span / length) ** 3 / wall.stiffness

    shear = wall.material.E / wall.material.G / length / wall.shear  # for each metre, were the stress even
    wanted, from_spandrels, share = shear * height * (1.0 if joined == 2 or length < whole - NEAR else 1.2), 0.0, 1.0
    if sum(zones):
        gaps = sum(o.end - o.start for o in face.stretch.beside) / 2
        bent = height - sum(zone - min(_PIER_REACH * whole, zone / 2) for zone in zones)
        # A joined edge brings its half of the shear smoothly.
        share = ((length + 2 * gaps) / (2 * length + 2 * gaps)) ** 2 if joined == 1 else float(not joined)
        from_spandrels = share * (bending(height) - bending(bent))
        # Beside the spandrels, their couples take part of the shear.
        relief = min(height * gaps / ((whole + gaps) * sum(zones)), _MOST_RELIEF)
        wanted *= 1 - sum(zones) / height * (1 - (1 - relief) ** 2)
    left = max(wanted - from_spandrels, _LEAST_SHEAR * wanted)
    unmet = left - (wanted - from_spandrels)
    stiffer = 1 / (1 - unmet / (share * bending(height))) if unmet else 1.0
    left = max(left - joined / 2 * sum(map(bending, pieces)) / stiffer, _LEAST_SHEAR * left)
    return stiffer, 1.2 * shear * height / left


def spandrel_modifiers(
    wall: Wall, thickness: float, span: float, under: float, over: float, flange: float, between: float
) -> dict[str, float]:
    """Of a spandrel that reaches ``under`` and ``over`` a floor, of which the area ``flange`` bends with it.

    The axes of its piers are ``between`` apart.
    """
    depth, offset = under + over, (under - over) / 2
    web = thickness * depth
    composite = 1 + 12 * (offset / depth) ** 2 / (1 + web / flange) if flange else 1.0
    modifiers = cracked(wall.stiffness, wall.shear)
    reach = min(_SPANDREL_REACH * depth * composite ** (1 / 3), 0.4 * (between - span) or inf)
    modifiers["Iy"] *= composite * (span / (span + 2 * reach)) ** 3
    modifiers["J"] *= (span / between) ** 2  # The arms cannot twist, so it takes their share as well as its own.
    return modifiers
