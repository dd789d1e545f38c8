"""A tiny, awkward building drawn from a seed, in plain numbers. Nothing here knows how it will be modelled.

Walls, braces, stairs and balconies are in the first bay along X, which every storey has. Wings, atria and raked
columns are in the last.
"""

from dataclasses import dataclass
from itertools import pairwise
from random import Random
from typing import NamedTuple

SHAPES = ("box", "towers", "joint", "split", "atrium", "transfer")
BASES = ("fixed", "slope", "basement", "isolators", "isolated deck", "springs", "pinned", "raft", "piles")
SLABS = ("rigid", "one-way", "braced", "flat", "waffle", "ribbed")
BRACINGS = ("rigid", "bars", "tension", "infill")
WALLS = ("plane", "corner", "core")
OPENINGS = {"door": (0.7, 1.5, 0.0, 2.1), "window": (0.6, 1.5, 1.0, 2.0)}  # start, end, sill, head
EXTRAS = ("raked", "pitched", "bare top", "offset", "turned", "balcony", "stairs", "pinned beam", "rigid joints")
TORSIONS = ("torques", "masses", "gamma", None)

COLUMN, BEAM, SLAB, WALL, RAFT = (0.4, 0.45), (0.3, 0.5), 0.25, 0.25, 0.6
FINISHES, LIVE = 1.5, 2.0
BASEMENT, STEP, RISE, RAKE, OFFSET, BALCONY, FALL = 3.0, 1.3, 1.2, 0.8, 0.1, 1.5, 1.4


class Deck(NamedTuple):
    """A floor between two grid lines along X, as deep as the building."""

    storey: int
    first: int
    last: int
    z: float


class Column(NamedTuple):
    deck: Deck
    head: tuple
    foot: tuple


@dataclass(frozen=True)
class Description:
    seed: int
    literal: bool  # written node by node as a Model, or else given to Building
    shape: str
    base: str
    slab: str
    xs: tuple
    ys: tuple
    heights: tuple
    bracing: tuple  # of the bay along X and of that along Y, which meet at a corner
    wall: str | None
    meshed: bool
    opening: str | None
    extras: tuple
    declared: bool  # whether a literal model names its storeys
    code: str
    torsion: str | None
    p_delta: bool
    vertical: bool
    nonlinear: bool  # whether it is also pushed and shaken

    def __str__(self):
        wall = self.wall and f"{self.wall} wall"
        words = [self.shape, self.base, f"{self.slab} slab", wall, self.opening, self.meshed and "meshed", *self.extras]
        words += [f"{kind} in {axis}" for kind, axis in zip(self.bracing, "XY", strict=True) if kind]
        words += [self.torsion, *(name for name in ("declared", "p_delta", "vertical") if getattr(self, name))]
        size = f"{len(self.xs) - 1}×{len(self.ys) - 1}×{self.top}"
        return f"{self.seed}: {'Model' if self.literal else 'Building'} {size}, {', '.join(filter(None, words))}"

    def has(self, *extras):
        return any(extra in self.extras for extra in extras)

    @property
    def lowest(self):
        return 0 if self.base in ("basement", "isolated deck") else 1

    @property
    def top(self):
        return len(self.heights)

    @property
    def beams(self):
        return self.slab not in ("flat", "waffle")

    def level(self, storey):
        return -BASEMENT if storey < 0 else sum(self.heights[:storey])

    def ground(self, x):
        return -FALL * x / self.xs[-1] if self.base == "slope" else self.level(self.lowest - 1)

    @property
    def decks(self):
        found, last = [], len(self.xs) - 1
        for storey in range(self.lowest, self.top + 1):
            z, parted = self.level(storey), {"towers": storey > 1, "joint": storey > 0}.get(self.shape)
            if parted:
                found += [Deck(storey, 0, 1, z), Deck(storey, 2, 3, z)][: 1 if storey == self.top > 2 else 2]
            elif self.shape == "split" and storey > 0:
                found += [Deck(storey, 0, last - 1, z), Deck(storey, last - 1, last, z + STEP)]
            else:
                found.append(Deck(storey, 0, last - (self.shape == "atrium" and storey == 1), z))
        return found

    def is_roof(self, deck, kind):
        return self.has(kind) and deck.storey == self.top and deck.first == 0

    @property
    def ridge(self):
        return self.ys[1] if len(self.ys) > 2 else self.ys[1] / 2

    def z(self, deck, y):
        run = self.ridge if y < self.ridge else self.ys[-1] - self.ridge
        return deck.z + self.is_roof(deck, "pitched") * RISE * (1 - abs(y - self.ridge) / run)

    def place(self, i, j):
        """Of the column at a grid point."""
        off = OFFSET * (self.has("offset") and (i, j) == (len(self.xs) - 1, 0))
        return self.xs[i] - off, self.ys[j] + off

    @property
    def columns(self):
        """Each stretch between two things that hold it."""
        found = []
        for i in range(len(self.xs)):
            for j in range(len(self.ys)):
                x, y = self.place(i, j)
                foot = (x + RAKE * (self.has("raked") and i == len(self.xs) - 1), y, self.ground(x))
                for deck in (deck for deck in self.decks if deck.first <= i <= deck.last):
                    head = (x, y, self.z(deck, y))
                    if not (self.shape == "transfer" and (i, j, deck.storey) == (1, 0, 1)):
                        found.append(Column(deck, head, foot))
                    foot = head
        return found

    def beam_lines(self, deck):
        xs = self.xs[deck.first : deck.last + 1]
        along = [((a, y), (b, y)) for y in self.ys for a, b in pairwise(xs)]
        return along + [((x, a), (x, b)) for x in xs for a, b in pairwise(self.ys)]

    @property
    def bays(self):
        """The two that may be braced."""
        corner = (0.0, self.ys[-1])
        return ((self.xs[1], self.ys[-1]), corner), (corner, (0.0, self.ys[-2]))

    @property
    def braced_storeys(self):
        return range(1, self.top + 1 - self.has("pitched"))

    @property
    def wall_path(self):
        y = self.ys[-1]
        return {
            "plane": [(0.9, y), (3.3, y)],
            "corner": [(2.6, y), (0.0, y), (0.0, y - 2.0)],
            "core": [(1.0, 1.0), (3.2, 1.0), (3.2, 3.0), (1.0, 3.0), (1.0, 1.0)],
        }[self.wall]

    @property
    def wall_storeys(self):
        return range(self.lowest, self.top + 1 - self.has("pitched", "bare top"))

    @property
    def retaining_walls(self):
        corner = (self.xs[-1], 0.0)
        return [[(0.0, 0.0), corner], [corner, (self.xs[-1], self.ys[-1])]] if self.base == "basement" else []

    def has_balcony(self, deck):
        return self.has("balcony") and (deck.storey, deck.first) == (1, 0)

    @property
    def well(self):
        """Two corners of the hole for the stairs, which climb the second storey."""
        y = 0.0 if self.beams else 0.7
        return (1.0, y), (3.1, y + 3.0)


def draw(seed):
    random = Random(seed)

    def sometimes(chance, choices):
        return random.choice(choices) if random.random() < chance else None

    literal, shape = random.random() < 0.4, random.choice(SHAPES)
    base = random.choice(BASES[:-2] if literal else BASES)
    slab = "rigid" if literal else sometimes(0.6, SLABS[1:]) or "rigid"
    bays = 3 if shape in ("towers", "joint") else random.choice((1, 1, 2) if shape == "box" else (2, 2, 2, 3))
    spans = [random.randint(40, 55) / 10 for _ in range(bays)]
    spans[1:2] = [0.7] if shape == "joint" else spans[1:2]
    depths = [random.randint(40, 50) / 10 for _ in range(random.choice((1, 1, 1, 2)))]
    xs, ys = (tuple(round(sum(each[:n], 0.0), 1) for n in range(len(each) + 1)) for each in (spans, depths))
    heights = tuple(random.choice((2.8, 3.0, 3.5)) for _ in range(random.choice((2, 2, 2, 2, 2, 3, 3, 4))))
    wall = None if base == "isolated deck" else sometimes(0.4, WALLS[:1] if literal else WALLS)
    bracing = sometimes(0.35, BRACINGS), sometimes(0.35, BRACINGS)
    bracing = {"plane": (None, bracing[1]), "corner": (None, None)}.get(wall, bracing)
    if base == "slope" and not literal and bracing[0] == "infill":
        bracing = None, bracing[1]  # Building refuses a panel that is no rectangle.

    extras, framed = [extra for extra in EXTRAS if random.random() < 0.2], slab not in ("flat", "waffle")
    possible = {
        "raked": bays > 1 and shape != "atrium" and base not in ("basement", "isolated deck"),
        "offset": bays > 1 and base != "basement" and "raked" not in extras,
        "bare top": framed,
        "stairs": not literal and wall != "core" and (len(heights) > 2 or not {"pitched", "bare top"} & {*extras}),
        "pinned beam": framed and shape != "transfer" and base not in ("pinned", "isolators", "isolated deck"),
    }
    return Description(
        seed,
        literal,
        shape,
        base,
        slab,
        xs,
        ys,
        heights,
        bracing if framed else tuple(None if each == "infill" else each for each in bracing),
        wall,
        meshed=random.random() < 0.5,
        opening=None if literal or not wall else sometimes(0.6, tuple(OPENINGS)),
        extras=tuple(extra for extra in extras if possible.get(extra, True)),
        declared=base in ("basement", "isolated deck") or random.random() < 0.5,
        code=random.choice(("EC8", "NCSE02")),
        torsion=random.choice(TORSIONS),
        p_delta=random.random() < 0.25,
        vertical=random.random() < 0.12,
        nonlinear=random.random() < 0.12,
    )
