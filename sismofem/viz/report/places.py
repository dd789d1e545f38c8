"""Places in plan, and runs of storeys, as an engineer writes them."""

from collections.abc import Iterable, Sequence

from ..._checks import joined, listing
from ...errors import Note, as_note
from ...fem.structure import Structure
from ..storey_runs import in_runs

Point = Sequence[float]
_MOST_CORNERS = 60


def length(value: float) -> Note:
    """To the millimetre, with no trailing zeros."""
    return Note("{value:.12g}", value=round(float(value), 3) + 0.0)


def coordinates(point: Point) -> Note:
    return Note("({figures})", figures=joined(map(length, point), "; "))


class Places:
    def __init__(self, structure: Structure) -> None:
        data = structure.data
        self._every_storey = [storey.name for storey in structure.anatomy.layout.storeys]
        self.x_lines: dict[float, str] = {}  # the name of each grid line of constant x
        self.y_lines: dict[float, str] = {}
        self.skew_lines = []
        for line in data.grid_lines:
            (x, y), (last_x, last_y) = ([round(value, 3) for value in end] for end in (line.start, line.end))
            if x == last_x and x not in self.x_lines:
                self.x_lines[x] = line.name
            elif y == last_y and y not in self.y_lines:
                self.y_lines[y] = line.name
            else:
                self.skew_lines.append(line)
        # Another program's lines may be called "1" and "11", which side by side would name nothing.
        self._names_crossings = data.description is not None

    def point(self, point: Point) -> str:
        """The name of a crossing of the grid, or else its coordinates."""
        if self._names_crossings and len(point) == 2:
            x, y = (round(value, 3) for value in point)
            if x in self.x_lines and y in self.y_lines:
                return self.x_lines[x] + self.y_lines[y]
        return coordinates(point)

    def path(self, points: Iterable[Point]) -> str:
        return joined(map(self.point, points), " – ")

    def lines(self, lines: Iterable[Sequence[Point]]) -> str:
        """Those that follow one another are written as one path."""
        paths: list[list[Point]] = []
        for line in lines:
            if paths and line and paths[-1][-1:] == [line[0]]:
                paths[-1] += line[1:]
            else:
                paths.append(list(line))
        return joined(map(self.path, paths))

    def outline(self, corners: Sequence[Point]) -> str:
        along = [sorted({round(value, 3) for value in values}) for values in zip(*corners, strict=False)]
        if len(corners) == 4 and [len(values) for values in along] == [2, 2]:
            first, last = (self.point(corner) for corner in zip(*along, strict=True))
            return Note("rectangle from {first} to {last}", first=as_note(first), last=as_note(last))
        if len(corners) > _MOST_CORNERS:
            return listing(map(self.point, corners), _MOST_CORNERS)
        return self.path(corners)

    def outlines(self, outlines: Iterable[Sequence[Point]]) -> str | None:
        return joined(map(self.outline, outlines)) or None

    def storeys(self, names: Iterable[str]) -> str | None:
        """Such as "0, 2 to 6"."""
        return in_runs(filter(None, names), self._every_storey) or None
