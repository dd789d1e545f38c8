import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import sismofem as sf
from sismofem._workers import Worker
from sismofem.viz.pictures import Studio
from tests.viz.models import l_block, slab

SMALL = (240, 180)


def pixels(path, picture=0):
    with Image.open(path) as image:
        image.seek(picture)
        return np.array(image.convert("RGB"), dtype=int)


def share(path, colour):
    """The share of the pixels that are close to a colour."""
    return (np.abs(pixels(path) - colour).max(axis=2) < 12).mean()


def test_a_run_gets_its_pictures(opengl, modes, tmp_path):
    with Worker() as worker:
        written, skipped = Studio(worker).draw(modes.first(2), tmp_path / "new").wait()
    assert [path.name for path in written] == ["model.png", "mode-1.png", "mode-2.png"] and not skipped
    assert sorted((tmp_path / "new").iterdir()) == sorted(written)
    assert all(0.4 < share(path, 255) < 0.95 for path in written)
    # The one window keeps nothing of the pictures before.
    assert (pixels(written[2]) == pixels(modes.plot(1, path=tmp_path / "alone.png"))).mean() > 0.999


def test_a_failure_of_the_drawing_is_reported(opengl, modes, tmp_path):
    (tmp_path / "file").touch()
    with Worker() as worker:
        written, (skipped,) = Studio(worker).draw(modes.first(1), tmp_path / "file").wait()
    assert not written and "Skipped model.png, mode-1.png: the process that draws them failed (FileError" in skipped


def test_a_gif_swings_both_ways(opengl, modes, tmp_path):
    path = modes.plot(1, path=tmp_path / "mode.gif", size=SMALL)
    assert pixels(path).shape == (180, 240, 3)
    assert (pixels(path, 0) != pixels(path, 12)).mean() > 0.05


def test_a_model_of_links_alone_is_drawn(opengl, tmp_path):
    modes = sf.modal(sf.ShearBuilding([100, 100], [3, 3], [4e4, 3e4], [0.03, 0.03]), n=1)
    assert share(modes.plot(0, path=tmp_path / "stick.png", size=SMALL), 255) < 0.99


def test_a_map_has_the_colours_of_its_legend(opengl, tmp_path):
    path = slab(2).plot(shell_values=[0, 0, 0, 0, 1, 1], view="plan", path=tmp_path / "map.png", size=SMALL)
    assert share(path, (253, 231, 37)) > 0.15  # The top of the viridis ramp, over half of the slab.


def test_off_screen_a_picture_is_saved_and_announced(opengl, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pyvista.OFF_SCREEN", True)
    (tmp_path / "sismofem-l-block.png").write_text("mine")
    path = l_block(1).plot(loads="G", labels="nodes frames", size=SMALL)
    assert path.name in capsys.readouterr().err and share(path, 255) < 0.99
    assert (tmp_path / "sismofem-l-block.png").read_text() == "mine"


@pytest.mark.parametrize(
    ("args", "options", "message"),
    [
        ((6,), {}, "from 0 to 5"),
        ((0.5,), {}, "no mode 0.5"),
        ((0, 1), {}, "mode is given twice"),
        ((), {"animat": True}, "Did you mean 'animate'"),
        ((), {"path": "mode.jpg"}, r"\.png, \.gif"),
        ((), {"path": "mode.gif", "animate": False}, "does not move"),
        ((), {"size": 500}, "width, height"),
        ((), {"view": "top"}, "plan"),
    ],
)
def test_a_wrong_option_is_named(modes, args, options, message):
    with pytest.raises(sf.InputError, match=message):
        modes.plot(*args, **options)


WITHOUT_OPENGL = """
import sismofem as sf
from sismofem._workers import Worker
from sismofem.viz.pictures import Studio
from sismofem.viz.report.page import write_report
from tests.viz.models import l_block

modes = sf.modal(l_block(1, wall=False), n=3)
with Worker() as worker:
    print(Studio(worker).draw(modes, ".").wait())
try:
    modes.plot(0)
except sf.SismofemError as error:
    print(error)
write_report(modes, "report.html")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="hides the libraries from the Linux loader")
def test_without_opengl_a_run_finishes_and_says_what_it_skipped(tmp_path, pytestconfig):
    (libraries := tmp_path / "libraries").mkdir()
    for name in ("libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8", "libEGL.so", "libEGL.so.1"):
        (libraries / name).touch()
    environment = os.environ | {
        "LD_LIBRARY_PATH": str(libraries),
        "DISPLAY": "",
        "PYTHONPATH": str(pytestconfig.rootpath),
    }
    run = subprocess.run(
        [sys.executable, "-c", WITHOUT_OPENGL], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert "written=[], skipped=['Skipped model.png, mode-1.png" in run.stdout
    assert "Cannot draw in 3D" in run.stdout and "libosmesa6" in run.stdout
    assert sorted(path.name for path in tmp_path.iterdir()) == ["libraries", "report.html"]
