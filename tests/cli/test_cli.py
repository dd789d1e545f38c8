import os
from functools import partial

import meshio
import numpy as np
import pytest

import sismofem as sf
from sismofem.cli import main
from sismofem.viz import pictures
from sismofem.viz.scenes import opengl
from tests.fem.models import column


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and gives its exit status or message, and its output."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        return stop.value.code, capsys.readouterr().out

    return run


@pytest.fixture
def pulse(tmp_path):
    time = np.arange(300) * 0.01
    np.savetxt(tmp_path / "pulse.txt", np.column_stack([time, 0.2 * np.sin(4 * np.pi * time)]))


def test_example_a_finishes_without_opengl(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(pictures, "_open", partial(os._exit, 1))  # VTK crashes there.
    monkeypatch.setattr(opengl, "probe", lambda: type("Probe", (), {"problem": "there is no OpenGL."}))
    status, printed = cli("run example-a --out results")
    assert status == 0
    for expected in ("Lorca A, core", "Lorca A, walls", "Published", "Base shear", "Displacement", "Skipped model.png"):
        assert expected in printed
    assert printed.index("Published") < printed.index("Base shear") < printed.index("Warning:")
    assert printed.count("Published") == 2
    assert "features of the guide's own model" in printed
    assert "A central core resists twisting poorly" in printed
    for folder in (tmp_path / "results", tmp_path / "results/walls"):
        assert len(meshio.read(folder / "modes.vtu").points) == len(sf.Model.load(folder / "model.json").coordinates)
        assert "Beside the Lorca guide" in (folder / "report.html").read_text(encoding="utf-8")


def test_the_starter_script_runs_and_is_never_overwritten(cli):
    assert cli("new block")[0] == 0
    assert "already exists" in cli("new block.py")[0]
    assert cli("run block.py --strict")[0] == 0
    status, printed = cli("run block.py --agr 0.6 --ground D --strict")
    assert status == 3
    assert "NOT MET" in printed


def test_a_saved_model_without_a_site_gives_its_modes(cli):
    m, top = column()
    m.add_mass(top, 10, "ux uy")
    m.save("column.json")
    assert "0.2962" in cli("run column.json")[1]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("import sismofem as sf\nsf.Material(E=-1)", "mine.py, line 2: Material: E"),
        ("x = 1\ny = z", "line 2: NameError"),
        ("x = (", "SyntaxError"),
        ("x = 1", "no Building or Model"),
        ("raise SystemExit", "calls exit"),
        ("import sismofem as sf\na, b = sf.Model(), sf.Model()", "defines a, b"),
    ],
)
def test_a_mistake_in_a_script_is_located(cli, tmp_path, script, message):
    (tmp_path / "mine.py").write_text(script)
    assert message in cli("run mine.py")[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run example-c", "not a file or an example"),
        ("run example-b --ab 1.2 --soil 1.3", "looks like m/s²"),
        ("run example-b --mu 3", "one whole site"),
        ("spectra pulse.txt", "units"),
        ("dampers pulse.txt --units g", "--masses"),
    ],
)
def test_a_mistake_in_a_command_is_explained(cli, pulse, line, message):
    assert message in cli(line)[0]


def test_spectra_start_at_the_peak_ground_acceleration(cli, pulse, tmp_path):
    status, printed = cli("spectra pulse.txt --units g --periods 0 --out s")
    assert status == 0
    assert f"{0.2 * 9.81 * np.sin(0.48 * np.pi):.4g}" in printed
    assert {path.name for path in (tmp_path / "s").iterdir()} == {"spectra.csv", "spectra.png"}


def test_dampers_report_an_impossible_target(cli, pulse):
    stick = "dampers pulse.txt --units g --masses 70,70 --heights 3 --stiffness 20000"
    assert cli(stick)[0] == 0
    assert cli(f"{stick} --drift-ratio 0.00001")[0] == 3


@pytest.mark.parametrize(("given", "made"), [(".", "building.py"), ("a/b", "a/b.py"), ("~/c", "home/c.py")])
def test_new_takes_a_folder_or_a_home_path(cli, tmp_path, monkeypatch, given, made):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    assert cli(f"new {given}")[0] == 0
    assert (tmp_path / made).is_file()
    assert "already exists" in cli(f"new {given}")[0]


@pytest.mark.parametrize("command", ["new", "run"])
def test_a_path_that_cannot_be_used_is_named(cli, command):
    assert cli(f"{command} {'x' * 300}")[0].startswith("Error:")


def test_a_run_shows_one_screen_with_the_warnings_of_its_script(cli, tmp_path):
    cli("new block")
    script = tmp_path / "block.py"
    script.write_text(script.read_text("utf-8").replace("[3.5, 3, 3, 3]", "[3] * 30").replace("C=1.3, ", ""), "utf-8")
    printed = cli("run block.py")[1]
    assert len(printed.splitlines()) <= 38 and max(map(len, printed.splitlines())) <= 120
    assert "No soil coefficient" in printed and "Not checked:" in printed
