"""Plans and sections. Each is built once as a ``Picture``, which is then painted as SVG or by Matplotlib."""

from ..paper.svg import Sheet
from .drawing_set import section_sheets, sheets

__all__ = ["Sheet", "section_sheets", "sheets"]
