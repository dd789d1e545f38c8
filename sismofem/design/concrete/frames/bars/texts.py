"""Sizes and bars as a schedule writes them, in mm."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce

from .....errors import Note
from .....materials.detailing import Bar, Detailing
from ..members.shapes import Shape
from .bundles import Bundled


def size_text(shape: Shape) -> str:
    if shape.round:
        return f"Ø{1e3 * shape.h:.0f}"
    return f"{1e3 * shape.b:.0f}×{1e3 * shape.h:.0f}"


def bars_text(bars: Sequence[Bar]) -> str:
    sizes = [round(1e3 * diameter) for _, _, diameter in bars]
    groups = (f"{sizes.count(size)}Ø{size}" for size in sorted(set(sizes), reverse=True))
    return " + ".join(groups)


def faces_text(cage: Detailing) -> tuple[str, ...]:
    """The top, bottom and side bars of a beam. Three pairs of Ø20 are 3×2Ø20."""
    return _faces_text(cage.bars)


@lru_cache(maxsize=1024)
def _faces_text(bars: Sequence[Bar]) -> tuple[str, ...]:
    bundled = Bundled.of(bars)
    on_top, on_bottom = bundled.faces
    texts = []
    for face in (on_top, on_bottom, ~on_top & ~on_bottom):
        own = [bar for bar, is_there in zip(bars, face, strict=True) if is_there]
        is_in_pairs = len({bar[2] for bar in own}) == 1 and bundled.is_paired[face].all()
        texts.append(f"{len(own) // 2}×{bars_text(own[:2])}" if is_in_pairs else bars_text(own))
    return tuple(texts)


def hoops_text(cage: Detailing, shape: Shape, is_beam: bool = False) -> str:
    plain = f"Ø{1e3 * cage.hoop:.0f}/{1e3 * cage.spacing:.0f}"
    if shape.round:
        return plain
    along_y, along_z = cage.legs
    legs = f"{along_z:g}" if is_beam else f"{along_y:g}+{along_z:g}"
    return Note("{hoops}, {legs} legs", hoops=plain, legs=legs)


def anchor_text(tail: float, plate: bool, ends_there: bool) -> str | None:
    if not ends_there:
        return None
    if plate:
        return Note("plates")
    return Note("bent {tail:.0f}", tail=1e3 * tail) if tail else Note("straight")


def joined(texts: Iterable[str | None]) -> str | None:
    """The distinct ones, in one cell."""
    distinct = list(dict.fromkeys(text for text in texts if text))
    if not distinct:
        return None
    return reduce(lambda first, second: Note("{first}; {second}", first=first, second=second), distinct)
