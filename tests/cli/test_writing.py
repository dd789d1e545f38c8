import os
import subprocess

import pytest

from sismofem import _workers
from sismofem.cli import main, writing

SCRIPT = """
import sismofem as sf
building = sf.Building([0, 5], [0, 4], [3], sf.Material(30e6, 0.2, 2.5))
building.columns(sf.Section.rectangle(0.4, 0.4))
building.beams(sf.Section.rectangle(0.3, 0.5))
building.slab(thickness=0.2)
site = sf.NCSE02(0.08, C=1.3, mu=2)
"""
FILES = ["design.xlsx", "earthquake.vtu", "model.json", "modes.vtu", "report.html", "results.xlsx"]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """It also checks that no process is left running."""
    (tmp_path / "block.py").write_text(SCRIPT)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(writing, "cores", lambda: 2)
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1])

    def ran(folder, *flags):
        with pytest.raises(SystemExit) as stop:
            main(["run", "block.py", "--design", "--no-pictures", "--out", folder, *flags])
        return stop.value.code

    yield ran
    assert started and all(process.poll() is not None for process in started)


def test_one_core_two_cores_and_a_crashed_worker_write_the_same(run, tmp_path, monkeypatch, capsys):
    assert run("two") == 0 and "second process" not in capsys.readouterr().err
    monkeypatch.setattr(_workers.Worker, "load", lambda self, *_: _workers.wait([self.submit(os._exit, 9)]))
    assert run("crashed") == 0
    assert "The second process failed (it stopped with status 9)" in capsys.readouterr().err
    monkeypatch.setattr(writing, "cores", lambda: 1)
    assert run("one") == 0
    for folder in ("one", "two", "crashed"):
        assert sorted(path.name for path in (tmp_path / folder).iterdir()) == FILES
        for name in ("report.html", "model.json", "modes.vtu", "earthquake.vtu"):
            assert (tmp_path / folder / name).read_bytes() == (tmp_path / "one" / name).read_bytes()


def test_a_run_that_fails_late_leaves_the_old_files_alone(run, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/results.xlsx").write_text("old")
    assert "nowhere" in run("out", "--member", "nowhere")
    assert [(path.name, path.read_text()) for path in (tmp_path / "out").iterdir()] == [("results.xlsx", "old")]


def test_a_file_that_cannot_be_replaced_is_named_and_no_other_is_replaced(run, tmp_path):
    (tmp_path / "out/results.xlsx").mkdir(parents=True)
    assert f"Cannot write {os.path.join('out', 'results.xlsx')}" in run("out")  # noqa: PTH118
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["results.xlsx"]
