"""Paints pictures and curves on Matplotlib's axes."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ..paper.picture import Dots, Picture, Shape
from .graph import Curve, Panel

_ENLARGED = 1.4  # times the size on paper, for a screen
_INCH, _POINT = 25.4 / _ENLARGED, 25.4 / 72 / _ENLARGED  # in millimetres of the picture
_NARROWED = 0.88  # Matplotlib's own font is wider than the room that texts are given.
_TITLE, _BORDER = 9.0, 3.0  # mm


def literal(text: str) -> str:
    """Matplotlib reads $...$ as mathematics, and hides a label that starts with an underscore."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def paint_curve(axes: Axes, curve: Curve) -> None:
    style = curve.style
    look: dict[str, Any] = {"color": style.colour, "linewidth": style.width, "label": literal(curve.label)}
    if style.dashes or not style.width:
        look["linestyle"] = (0, style.dashes) if style.width else ""
    if style.marker:
        look |= {"marker": style.marker, "markersize": style.size, "fillstyle": "none" if style.hollow else "full"}
    axes.plot(curve.x, curve.y, **look)


def paint_panel(axes: Axes, panel: Panel) -> None:
    for curve in panel.curves:
        paint_curve(axes, curve)
    for each in panel.bubbles:
        look: dict[str, Any] = {"color": each.colour, "alpha": 0.75, "edgecolor": "white", "zorder": 3}
        axes.scatter(each.x, each.y, each.areas, label=literal(each.label), **look)
    for x, y, text in panel.remarks:
        axes.annotate(literal(text), (x, y), (6, -18), textcoords="offset points", fontsize=9)
    axes.set(xlabel=literal(panel.xlabel), xlim=(0, panel.right))


def paint_picture(figure: Figure, picture: Picture) -> float:
    """Fill the figure with it. Returns the height for a title, as a share of the figure's."""
    height = picture.height + _TITLE + _BORDER
    figure.set_layout_engine("none")
    figure.set_size_inches(picture.width / _INCH, height / _INCH)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, picture.width), ylim=(picture.height + _BORDER, -_TITLE))
    axes.set_axis_off()
    for order, shape in enumerate(picture.shapes):
        if isinstance(shape, Dots):
            _dots(axes, shape, order)
        else:
            _shape(axes, shape, order)
    for text in picture.texts:
        font: dict[str, Any] = {"fontsize": _NARROWED * text.size / _POINT, "weight": "bold" if text.bold else "normal"}
        place: dict[str, Any] = {"ha": "center", "va": "center", "rotation": -text.angle, "zorder": len(picture.shapes)}
        axes.text(text.x, text.y, literal(text.text), color=text.colour, **font | place)
    return 1 - _BORDER / height


def _shape(axes: Axes, shape: Shape, order: int) -> None:
    path = Path.make_compound_path(*map(Path, shape.lines))
    style: dict[str, Any] = {"facecolor": shape.fill or "none", "edgecolor": "none", "linewidth": 0}
    if pen := shape.pen:
        style |= {"edgecolor": pen.colour, "linewidth": pen.width / _POINT, "joinstyle": "round"}
        if pen.dashes:
            style["linestyle"] = (0, [dash / pen.width for dash in pen.dashes])
    axes.add_artist(PathPatch(path, zorder=order, **style))


def _dots(axes: Axes, dots: Dots, order: int) -> None:
    places: dict[str, Any] = {"offsets": dots.centres, "offset_transform": axes.transData, "zorder": order}
    circles = EllipseCollection(dots.diameter, dots.diameter, 0, units="x", facecolor=dots.colour, **places)
    axes.add_collection(circles, autolim=False)
