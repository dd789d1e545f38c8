"""What a 3D picture holds, apart from how it is rendered."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from ..._types import Floats
from .body import Anchors, Body

INK, GHOST, CONCRETE, WALL, FLOOR = "#26323d", "#aeb6bf", "#8fa6bd", "#b9c4cf", "#e6dcc6"
SUPPORT, SPRING, LINK, LOAD = "#4a5560", "#2e9a6b", "#e8702a", "#c62f3b"
# From the model towards the eye, and up on the page.
VIEWS = {
    "iso": ((0.62, -1.0, 0.42), (0, 0, 1)),
    "xz": ((0, -1, 0), (0, 0, 1)),
    "yz": ((1, 0, 0), (0, 0, 1)),
    "plan": ((0, 0, 1), (0, 1, 0)),
}


@dataclass(frozen=True, eq=False)
class Layer:
    body: Body
    colour: str = ""  # Without one, the layer is coloured by ``values``, or else by how far it has moved.
    values: Floats | None = None  # by element
    opacity: float = 1.0
    width: float = 1.0  # of lines
    edges: bool = False
    moves: bool = True
    lit: bool = True
    closed: bool = False  # Its faces bound solids and look outwards, so those that look away need no drawing.


@dataclass(frozen=True)
class Legend:
    label: str
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Scene:
    """``pose(n)`` is the motion (anchors, 6) in picture n, in the legend's unit; ``scale`` turns it into metres."""

    skeleton: Anchors
    layers: Sequence[Layer]
    title: str
    captions: Sequence[str] = ("",)  # one a picture; more than one makes an animation
    legend: Legend | None = None
    pose: Callable[[int], Floats] | None = None
    scale: float = 1.0
    still: int = 0  # the picture that a PNG shows
    seconds: float = 0.06  # a picture
    labels: Sequence[tuple[Floats, Sequence[str], str]] = field(default=())  # points, texts, colour

    def detached(self) -> Scene:
        """Its still picture as plain data, for another process."""
        anchors = Anchors(self.skeleton.positions, self.skeleton.extent)
        poses = [] if self.pose is None else [self.pose(self.still)]
        pose = poses.__getitem__ if poses else None
        return replace(self, skeleton=anchors, captions=[self.captions[self.still]], pose=pose, still=0)
