"""Floors and the columns between them, found from how the model is connected. See docs/methods/storeys.md.

``graph`` sorts the nodes and edges by kind and slope. From it, ``pieces`` finds the floors, ``columns`` what carries
them, and ``shares`` the nodes between floors; ``layout`` holds the three. ``each`` has a row for every floor, and
``levels`` one for every level. fem/results/storey_gauges.py turns them into the sparse maps that all results read.
"""

from .each import EachFloor
from .layout import FloorLayout
from .levels import Floors

__all__ = ["EachFloor", "FloorLayout", "Floors"]
