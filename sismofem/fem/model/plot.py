"""The ``.plot`` of a model and of whatever holds one."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from ..._plotting import Language, View, checked_plot
from ..._table import FilePath


class ShowsModel:
    """For a ``Model``, or a class with a ``.model``."""

    @checked_plot()
    def plot(
        self,
        loads: str | Mapping[str, float] | None = None,
        *,
        sections: bool | None = None,
        labels: bool | str = False,
        frame_values: ArrayLike | None = None,
        shell_values: ArrayLike | None = None,
        label: str = "Value",
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        view: View | None = None,
        size: tuple[int, int] | None = None,
    ) -> Any:
        """Show the model in 3D.

        Args:
            loads: A case, a combination or {case: factor} to draw as arrows. None draws no loads.
            sections: Whether members are drawn solid. With None they are, unless that would hide loads or ids.
            labels: The parts whose ids are written, among "nodes frames shells links".
            frame_values, shell_values: A number for each frame or for each shell, which colours it. NaN is grey.
            label: The legend of those colours.
            path: A .png file to write.
            show: False returns the PyVista plotter and shows nothing.
            title, view, size: The heading; "iso", "xz", "yz" or "plan"; and (width, height) in pixels.
        """
        from ... import viz

        scene = viz.model_scene(
            self,
            loads,
            sections=sections,
            labels=labels,
            frame_values=frame_values,
            shell_values=shell_values,
            label=label,
        )
        return viz.render(scene, path, show, view, size, title)

    @checked_plot()
    def plot_plan(
        self,
        storey: int | str,
        loads: str | Mapping[str, float] | bool = True,
        *,
        frame_values: ArrayLike | None = None,
        label: str = "Value",
        limits: tuple[float, float] | None = None,
        path: FilePath | None = None,
        show: bool = True,
        title: str | None = None,
        language: Language = "en",
    ) -> Any:
        """Draw a floor in plan, with the columns and walls under it, and its loads.

        Args:
            storey: The number or the name of the storey at whose top it lies.
            loads: True for a panel for each load case, False for none, or one case, combination or {case: factor}.
            frame_values: A number for each frame, which colours it.
            label: The legend of those colours.
            limits: The values at the two ends of the legend. None takes them from ``frame_values``.
            path: A .png, .svg or .pdf file to write.
            show: False returns the Matplotlib figure and shows nothing.
            title, language: The heading, and the language of the labels, "en" or "es".
        """
        from ... import viz

        chart = viz.Chart(language)
        viz.floor_plan(chart, self, storey, loads, frame_values, label, limits)
        return chart.deliver(title, path, show)
