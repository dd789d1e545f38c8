"""Floors and the columns between them, found from how the model is connected. See docs/methods/storeys.md."""

from .each import EachFloor
from .layout import FloorLayout
from .levels import Floors

__all__ = ["EachFloor", "FloorLayout", "Floors"]
