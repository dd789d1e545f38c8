"""A Matplotlib figure in the house style. Only showing one in a window touches pyplot."""

from collections.abc import Iterable
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from ..._atomic import atomic_path
from ..._types import Floats
from ...fem.anatomy.floors import Floors
from ..language import Language
from ..output import PathLike, announce, checked_path, in_notebook, spare_path
from ..paper.picture import Picture
from .graph import COLOURS, RED, Curve, Graph, storey_levels
from .painting import literal, paint_curve, paint_panel, paint_picture

LIMIT: dict[str, Any] = {"color": RED, "linestyle": "--", "linewidth": 1.2}
_FILE_ONLY = ("agg", "cairo", "pdf", "pgf", "ps", "svg", "template")


class _Ticks(ScalarFormatter):
    def __init__(self, language: Language) -> None:
        super().__init__(useOffset=False, useLocale=False)
        self.language = language

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.language.decimal(super().__call__(x, pos))


class Chart:
    def __init__(self, language: str = "en") -> None:
        self.language = Language(language)
        self.figure = Figure(layout="constrained")
        self.title = ""
        self._title_height: float | None = None  # as a share of the figure, where the layout does not place it

    def say(self, template: str, /, **fields: Any) -> str:
        return literal(self.language.say(template, **fields))

    def name(self, text: str) -> str:
        """A name or note that a result carries."""
        return literal(self.language.text(text))

    def panels(self, rows: int = 1, columns: int = 1, height: float = 4.2, **shared: Any) -> list[Axes]:
        self.figure.set_size_inches(7.5 if columns < 3 else 9, height)
        panels = list(np.ravel(self.figure.subplots(rows, columns, **shared)))
        for axes in panels:
            axes.set_prop_cycle(color=COLOURS)
            axes.spines[["top", "right"]].set_visible(False)
            axes.grid(color="#e3e7eb", linewidth=0.7)
            axes.set_axisbelow(True)
            axes.tick_params(labelsize=9)
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter(_Ticks(self.language))
        return panels

    def storey_panels(self, floors: Floors, columns: int) -> list[Axes]:
        """Panels side by side with elevation up the page."""
        levels = storey_levels(floors)
        panels = self.panels(1, columns, sharey=True)
        panels[0].set(ylabel=self.say("Elevation (m)"), yticks=levels)
        return panels

    @staticmethod
    def curves(axes: Axes, curves: Iterable[Curve]) -> None:
        for curve in curves:
            paint_curve(axes, curve)

    def draw(self, drawing: Graph | Picture) -> None:
        """Make it the whole figure."""
        self.title = literal(drawing.title)
        if isinstance(drawing, Picture):
            self._title_height = paint_picture(self.figure, drawing)
            return
        panels = self.panels(1, len(drawing.panels), sharey=True)
        for axes, panel in zip(panels, drawing.panels, strict=True):
            paint_panel(axes, panel)
            axes.locator_params(axis="x", nbins=8 if len(panels) == 1 else 4)
        panels[0].set(ylabel=literal(drawing.ylabel))
        if drawing.levels is None:
            panels[0].set(ylim=(0, 1.1 * panels[0].get_ylim()[1]))
        else:
            panels[0].set(yticks=drawing.levels)
        self.legend()

    def trace(self, axes: Axes, time: Floats, values: Floats) -> None:
        """A series in time with its peak marked."""
        peak = np.abs(values).argmax()
        axes.plot(time, values, linewidth=0.8)
        axes.plot(time[peak], values[peak], "o", color=RED, markersize=4)
        note = self.say("Peak {value:.4g} at {time:.2f} s", value=values[peak], time=time[peak])
        axes.set_title(note, loc="right", fontsize=9, pad=2)
        axes.margins(x=0)

    @staticmethod
    def ramp(size: int) -> Any:
        """Colours for curves that have an order."""
        return matplotlib.colormaps["viridis"](np.linspace(0.05, 0.85, size))

    def legend(self) -> None:
        """One legend under all panels, where it hides no data."""
        entries: dict[str, Any] = {}
        for axes in self.figure.axes:
            handles, labels = axes.get_legend_handles_labels()
            entries |= dict(zip(labels, handles, strict=True))
        if entries:
            widths = [8 + len(label) for label in entries]
            columns = len(entries) if sum(widths) < 100 else max(1, 100 // max(widths))
            style: dict[str, Any] = {"loc": "outside lower center", "frameon": False, "fontsize": 9}
            self.figure.legend(list(entries.values()), list(entries), ncols=columns, **style)

    def image(self, kind: str) -> bytes:
        picture = BytesIO()
        self.figure.savefig(picture, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None)
        return picture.getvalue()

    def deliver(self, title: str | None = None, path: PathLike | None = None, show: bool = True) -> Any:
        """The path when a file is written, None when the chart is shown, and the figure when ``show`` is off."""
        heading = self.title if title is None else literal(str(title))
        if heading:
            self.figure.suptitle(heading, y=self._title_height, fontsize=12)
        if path is None and not show:
            return self.figure
        if path is None and in_notebook():
            from IPython.display import Image, display

            return display(Image(self.image("png"), width=round(96 * self.figure.get_figwidth())))
        if path is None and matplotlib.get_backend().lower() not in _FILE_ONLY:
            from matplotlib import pyplot

            pyplot.figure(FigureClass=lambda **_: self.figure)  # type: ignore[arg-type]
            return pyplot.show()
        file = spare_path(heading, ".png") if path is None else checked_path("plot", path, (".png", ".svg", ".pdf"))
        with atomic_path(file) as scratch:
            scratch.write_bytes(self.image(file.suffix.lower()[1:]))
        return announce(file) if path is None else file
