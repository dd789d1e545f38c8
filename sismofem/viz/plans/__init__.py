"""Plans and sections. Each is built once as a ``Picture``, which is then painted as SVG or by Matplotlib."""

from .drawing_set import Sheet, section_sheets, sheets

__all__ = ["Sheet", "section_sheets", "sheets"]
