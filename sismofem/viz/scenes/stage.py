"""A scene set up in a PyVista plotter."""

from dataclasses import replace
from typing import Any, Self, cast

import numpy as np
import pyvista as pv
from matplotlib import colormaps, font_manager
from matplotlib.colors import ListedColormap

from ..._types import Floats
from .body import Body
from .scene import INK, SUPPORT, VIEWS, Layer, Legend, Scene


def _mesh(body: Body, points: Floats) -> pv.PolyData:
    counted = np.column_stack([(body.cells >= 0).sum(axis=1), body.cells])
    cells = counted[counted >= 0]
    return pv.PolyData(points, lines=cells) if body.cells.shape[1] == 2 else pv.PolyData(points, faces=cells)


def _farthest_first(body: Body, nearness: Floats) -> Body:
    corners = np.where(body.cells < 0, body.cells[:, :1], body.cells)
    order = np.argsort(nearness[corners].mean(axis=1))
    return replace(body, cells=body.cells[order], owners=body.owners[order])


def _palette(legend: Legend) -> dict[str, Any]:
    """Two hues about zero when the values change sign, else one ramp."""
    largest = max(abs(legend.low), abs(legend.high)) or 1.0
    if legend.low < -1e-6 * largest and legend.high > 1e-6 * largest:
        return {"cmap": "coolwarm", "clim": (-largest, largest)}
    ramp = colormaps["viridis"](np.linspace(0.28, 1, 256))
    ramp = ramp[::-1] if legend.low < -1e-6 * largest else ramp  # The largest size is always the brightest.
    low = legend.low if legend.high - legend.low > 1e-9 * largest else legend.high - largest
    return {"cmap": ListedColormap(ramp), "clim": (low, legend.high)}


class Stage:
    """A window. One that is ``fixed`` is never turned, so that it can draw translucent faces simply, farthest first."""

    def __init__(self, size: tuple[int, int], fixed: bool = False, **where: Any) -> None:
        width, height = size
        self.zoom = min(width / 1200, height / 900)
        self._fixed = fixed
        plotter = pv.Plotter(window_size=list(size), title="sismofem", lighting="none", **where)
        self.plotter = cast(Any, plotter)
        self.plotter.set_background("white")
        if fixed:
            self.plotter.disable_anti_aliasing()
            self.plotter.renderer.SetUseOIT(False)
        self._font = font_manager.findfont("DejaVu Sans")  # VTK's own fonts have no Greek.
        self._title = self._text(" ", (0.025, 0.945), 28, INK)
        self._caption = self._text(" ", (0.025, 0.908), 18, SUPPORT)
        line_width = max(2, round(2 * self.zoom))
        self.plotter.add_axes(color=INK, line_width=line_width, viewport=(0, 0, 0.16, 0.16))
        key_and_fill = (((-0.5, 0.9, 1.0), 0.58), ((1.0, 0.1, 0.5), 0.22))
        for position, intensity in key_and_fill:
            light = pv.Light(position=position, light_type="camera light", intensity=intensity)
            self.plotter.add_light(light)
        self._own = set(self.plotter.renderer.actors)
        self._built: object = None

    def set(self, scene: Scene, view: str | None = None) -> Self:
        """In place of any scene before it. What the two have in common is not built again."""
        self.scene = scene
        self.plotter.suppress_rendering = True  # PyVista would draw the window after each change.
        towards_eye = self._aim(view)
        contents = (*scene.layers, scene.legend, *map(id, scene.labels), *towards_eye)
        if contents != self._built:
            self._build(towards_eye)
            self._built = contents
        self._title.input = _literal(scene.title) or " "
        self.pose(scene.still)
        self.plotter.suppress_rendering = False
        return self

    def _build(self, towards_eye: Floats) -> None:
        scene = self.scene
        for name in self.plotter.renderer.actors.keys() - self._own:
            self.plotter.remove_actor(name, render=False)
        self._meshes = [(layer, self._add(layer, towards_eye)) for layer in scene.layers if len(layer.body)]
        for points, texts, colour in scene.labels:
            style = {"font_size": round(15 * self.zoom), "shape_color": "white", "shape_opacity": 0.7, "margin": 1}
            self.plotter.add_point_labels(
                points, texts, text_color=colour, show_points=False, always_visible=True, **style
            )
        if scene.legend is not None:
            self._add_legend(scene.legend)

    def _text(self, text: str, place: tuple[float, float], size: int, colour: str) -> Any:
        actor = self.plotter.add_text("", position=place, viewport=True, color=colour, font_file=self._font)
        actor.prop.font_size = max(round(size * self.zoom), 9)
        actor.input = _literal(text)
        return actor

    def _add(self, layer: Layer, towards_eye: Floats) -> Any:
        body, points = layer.body, layer.body.points(self.scene.skeleton)
        if self._fixed and layer.opacity < 1:
            body = _farthest_first(body, points @ towards_eye)
        mesh = _mesh(body, points)
        style: dict[str, Any] = {"color": layer.colour}
        if not layer.colour and self.scene.legend is not None:
            if layer.values is None:
                mesh.point_data["value"] = np.zeros(mesh.n_points)
            else:
                mesh.cell_data["value"] = layer.values[body.owners]
            style = {"scalars": "value", "nan_color": "#cfd4d9", **_palette(self.scene.legend)}
        lit = layer.lit and layer.body.cells.shape[1] > 2
        actor = self.plotter.add_mesh(
            mesh,
            opacity=layer.opacity,
            line_width=max(1.0, layer.width * self.zoom),
            show_edges=layer.edges,
            edge_color="#8793a0",
            lighting=lit,
            ambient=0.55 if lit else 0,
            diffuse=0.75 if lit else 1,
            show_scalar_bar=False,
            culling="back" if layer.closed else False,
            reset_camera=False,
            **style,
        )
        if "scalars" in style:
            self._coloured = actor.mapper
        return actor.mapper.dataset

    def _add_legend(self, legend: Legend) -> None:
        place = {"position_x": 0.3, "position_y": 0.02, "width": 0.4, "height": 0.045}
        text = {"color": INK, "fmt": "%.4g", "label_font_size": max(round(16 * self.zoom), 9), "n_labels": 3}
        self.plotter.add_scalar_bar("", mapper=self._coloured, unconstrained_font_size=True, **text, **place)
        self._text(legend.label, (0.5, 0.07), 17, INK).prop.justification_horizontal = "center"

    def _aim(self, view: str | None) -> Floats:
        """Fit all that is drawn, at both ends of its swing, between the title and the legend. Returns the eye's way."""
        scene = self.scene
        motions: list[Floats | None] = [None]
        if scene.pose is not None:
            peak = scene.scale * scene.pose(scene.still)
            motions += [peak, -peak] if len(scene.captions) > 1 else [peak]
        points = np.vstack([layer.body.points(scene.skeleton, motion) for layer in scene.layers for motion in motions])
        eye, up = np.array(VIEWS[view or _natural_view(scene)], dtype=float)
        right = np.cross(up, eye)
        axes = np.array([right, np.cross(eye, right), eye])
        axes /= np.linalg.norm(axes, axis=1, keepdims=True)
        seen = points @ axes.T
        middle_seen = (seen.min(axis=0) + seen.max(axis=0)) / 2
        centre = middle_seen @ axes
        width, height, _ = np.ptp(seen, axis=0)
        aspect = self.plotter.window_size[0] / self.plotter.window_size[1]
        self.plotter.enable_parallel_projection()
        towards_eye = axes[2]
        camera = centre + 4 * scene.skeleton.extent * towards_eye
        self.plotter.camera_position = [camera, centre, up]
        height_in_view = max(height / 0.77, width / aspect / 0.9, 1e-6)
        self.plotter.camera.parallel_scale = height_in_view / 2
        return cast(Floats, towards_eye)

    def pose(self, picture: int) -> None:
        scene = self.scene
        self._caption.input = _literal(scene.captions[picture]) or " "
        if scene.pose is not None:
            motion = scene.pose(picture)
            drawn, distance = scene.scale * motion, np.linalg.norm(motion[:, :3], axis=1)
            for layer, mesh in self._meshes:
                if layer.moves:
                    mesh.points[:] = layer.body.points(scene.skeleton, drawn)
                if not layer.colour and layer.values is None:
                    mesh.point_data["value"][:] = distance[layer.body.anchors]
        self.plotter.reset_camera_clipping_range()


def _natural_view(scene: Scene) -> str:
    """Face on for a plane frame or wall that stays in its plane."""
    spread = np.ptp(scene.skeleton.positions, axis=0) / scene.skeleton.extent
    if scene.pose is not None:
        spread += np.abs(scene.scale * scene.pose(scene.still)[:, :3]).max(axis=0) / scene.skeleton.extent
    elif any(not layer.moves for layer in scene.layers):
        drawn = np.vstack([layer.body.points(scene.skeleton) for layer in scene.layers if not layer.moves])
        spread += np.ptp(drawn, axis=0) / scene.skeleton.extent if len(drawn) else 0
    return "xz" if spread[1] < 1e-6 else "yz" if spread[0] < 1e-6 else "iso"


def _literal(text: str) -> str:
    """VTK reads $...$ as mathematics and | as a column break."""
    return text.replace("$", r"\$").replace("|", "¦")
