"""Reads a sheet back from its SVG, in millimetres of paper."""

import re
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
import shapely
from shapely.affinity import rotate

UNITS = 20


class Written(NamedTuple):
    text: str
    size: float
    box: shapely.Polygon

    @property
    def centre(self):
        return np.array(self.box.centroid.coords[0])


class Read:
    def __init__(self, sheet):
        self.root = ElementTree.fromstring(sheet.svg)
        self.width, self.height = (int(number) / UNITS for number in self.root.get("viewBox").split()[2:])
        self.written = [self._written(each) for each in self.root.findall("{*}text")]
        self.texts = [each.text for each in self.written]

    def _written(self, element):
        size = float(element.get("font-size", self.root.get("font-size"))) / UNITS
        width = float(element.get("textLength", 0)) / UNITS or 0.55 * size * len(element.text)
        x, baseline = (float(element.get(name)) / UNITS for name in "xy")
        box = shapely.box(x - width / 2, baseline - 0.75 * size, x + width / 2, baseline + 0.2 * size)
        if turn := element.get("transform"):
            angle, *about = map(float, re.findall(r"-?[\d.]+", turn))
            box = rotate(box, angle, tuple(np.divide(about, UNITS)))
        return Written(element.text, size, box)

    def lines(self, **style):
        """Those of the paths that have these attributes."""
        paths = [path for path in self.root.findall("{*}path") if all(path.get(k) == v for k, v in style.items())]
        pieces = [piece for path in paths for piece in path.get("d").split("M")[1:] if "h" not in piece]
        return [np.array(piece.split(), float).reshape(-1, 2) / UNITS for piece in pieces]

    def find(self, text):
        return [each for each in self.written if each.text == text]

    def collisions(self):
        boxes = [each.box for each in self.written]
        pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
        return [(self.texts[a], self.texts[b]) for a, b in pairs if a < b and (boxes[a] & boxes[b]).area > 0.01]

    def off_the_paper(self):
        paper = shapely.box(-0.2, -0.2, self.width + 0.2, self.height + 0.2)
        return [each.text for each in self.written if not paper.contains(each.box)]


def assert_legible(sheet):
    """On A4 within margins of 15 mm, in letters of 6 points or more."""
    read = Read(sheet)
    assert read.width <= 180 and read.height <= 250, sheet.title
    assert min(each.size for each in read.written) >= 6 * 25.4 / 72
    assert not read.collisions() and not read.off_the_paper(), sheet.title
    assert not any("no room" in text or "no caben" in text for text in read.texts), sheet.title
