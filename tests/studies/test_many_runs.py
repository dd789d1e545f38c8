import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import sismofem as sf
from sismofem.studies import runs
from sismofem.studies.fingerprint import Fingerprints, Unidentified
from sismofem.studies.suite import record_suite
from sismofem.studies.sweep import sweep
from tests.studies.sticks import shaking, three_storeys

RECORDS = [shaking(seed, samples=300) for seed in range(3)]


def test_a_sweep_covers_the_grid_in_order():
    result = sweep(lambda a, b: {"sum": a + b, "both": np.array([a, b])}, {"a": [1, 2], "b": range(10, 40, 10)})
    assert_array_equal(result.array("sum"), [[11, 21, 31], [12, 22, 32]])
    assert result.array("both").shape == (2, 3, 2)
    assert result.tables()[0]["b"] == [10, 20, 30] * 2
    assert sweep(lambda a, b=5: a * b, [{"a": 1}, {"a": 2, "b": 3}]).values == [5, 6]


def test_every_core_gets_a_run_at_once():
    meeting = threading.Barrier(runs.cores(), timeout=30)
    assert sorted(sweep(lambda i: meeting.wait(), {"i": range(runs.cores())}).values) == list(range(runs.cores()))


def test_a_failed_run_does_not_lose_the_others_and_is_tried_again(tmp_path):
    for reused in (0, 2):
        with pytest.warns(sf.SismofemWarning, match="1 of 3 runs failed.*x=0: ZeroDivisionError"):
            result = sweep(lambda x: 1 / x, {"x": [1, 0, 4]}, checkpoint=tmp_path)
        assert_array_equal(result.array(), [1, np.nan, 0.25])
        assert list(result.errors) == [1] and result.reused == reused and "ZeroDivisionError" in repr(result)
    with pytest.raises(sf.SismofemError, match="Every run failed.*unexpected keyword"):
        sweep(lambda x: x, {"y": [1, 2]})


def test_a_function_that_cannot_reach_the_workers_is_explained():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool, pytest.raises(sf.SismofemError, match="pickle|local"):
        sweep(lambda x: x, {"x": [1]}, executor=pool)


def test_an_interrupted_sweep_resumes(tmp_path, monkeypatch):
    def square(x):
        if x == 3 and os.getenv("INTERRUPT"):
            raise KeyboardInterrupt
        return x * x

    monkeypatch.setenv("INTERRUPT", "1")
    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        sweep(square, {"x": range(4)}, executor=pool, checkpoint=tmp_path)
    monkeypatch.delenv("INTERRUPT")
    result = sweep(square, {"x": range(5)}, checkpoint=tmp_path)
    assert result.values == [0, 1, 4, 9, 16] and result.reused == 3


def test_a_plain_script_resumes_in_a_new_process_until_its_code_changes(tmp_path):
    script = """
from dataclasses import dataclass
from sismofem.studies.sweep import sweep
import sismofem as sf
@dataclass(frozen=True)
class Mine(sf.Bilinear):
    def twice(self): return 2 * self.k
stick, names = sf.ShearBuilding([1, 1], 3, 100, 0.01), {"a", "b", "c"}
result = sweep(lambda k: Mine(k, 1).twice() * len(stick) + len(names), {"k": [1, 2]}, checkpoint="runs")
print(result.reused, result.values)
"""
    environment = {**os.environ, "PYTHONPATH": str(Path(sf.__file__).parents[1])}
    printed = []
    for text in (script, "# a comment\n" + script, script.replace("2 * self.k", "3 * self.k")):
        (tmp_path / "study.py").write_text(text)
        done = subprocess.run([sys.executable, "study.py"], cwd=tmp_path, env=environment, capture_output=True)
        printed.append((done.stdout or done.stderr).decode().strip())
    assert printed == ["0 [7.0, 11.0]", "2 [7.0, 11.0]", "0 [9.0, 15.0]"]


def test_results_come_back_from_a_checkpoint_exactly(tmp_path):
    def value(x):
        return {"a": (0.1 + x, None, True), 3: [np.float32(0.1), "é", np.inf], "b": np.zeros((0, 2), int)}

    fresh, resumed = (sweep(value, {"x": [0.2]}, checkpoint=tmp_path) for _ in range(2))
    assert resumed.reused == 1 and repr(resumed.values) == repr(fresh.values)


@pytest.mark.parametrize("damage", [b"", b'{"a": [', b"[1]", b"\xff\xfe\x00", b'{"other": 5}'])
def test_a_damaged_checkpoint_is_run_again(tmp_path, damage):
    sweep(np.hanning, {"M": [3]}, checkpoint=tmp_path)
    next(tmp_path.iterdir()).write_bytes(damage)
    result = sweep(np.hanning, {"M": [3]}, checkpoint=tmp_path)
    assert result.reused == 0 and result.values[0].tolist() == [0, 1, 0]


def test_a_result_that_cannot_be_stored_is_still_returned(tmp_path):
    with pytest.warns(sf.SismofemWarning, match="A Record cannot be stored"):
        assert sweep(shaking, {"seed": [1]}, checkpoint=tmp_path).values[0].name == "noise 1"


def test_a_fingerprint_follows_whatever_a_function_reads(tmp_path):
    def digest(source, **names):
        exec(source, scope := {"__name__": "study", **names})
        return Fingerprints().of(scope["f"])

    source = "def g(x=1): return x * scale if x < 2 else f()\ndef f(): return [g() for _ in 'ab'], data"
    path, model = tmp_path / "record.txt", three_storeys().model
    path.write_text("1")
    names = {"scale": 2, "data": (str(path), model)}
    seen = [digest(source, **names)]
    assert digest(source, **names, unused=1) == seen[0]
    seen += [digest(source.replace(*edit), **names) for edit in (("x=1", "x=0"), ("x *", "x +"), ("ab", "abc"))]
    seen.append(digest(source, **{**names, "scale": 2.0}))
    path.write_text("2")
    seen.append(digest(source, **names))
    model.add_mass(1, 1e-9)
    seen.append(digest(source, **names))
    assert len(set(seen)) == len(seen)
    with pytest.raises(Unidentified, match="generator"):
        digest(source, scale=(x for x in "ab"))


def test_a_fingerprint_follows_the_users_modules(tmp_path, monkeypatch):
    def run():
        import my_study

        return my_study.depth

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    seen = []
    for depth in (0.4, 0.4, 0.5):
        (tmp_path / "my_study.py").write_text(f"import numpy\ndepth = {depth}")
        seen.append(Fingerprints().of(run))
        del sys.modules["my_study"]
    assert seen[0] == seen[1] != seen[2]


def test_a_suite_is_its_histories():
    stick = three_storeys(0.01)
    suite = record_suite(stick, [*RECORDS, RECORDS[0]], damping=0.02, extract=lambda h: h.energy.input[-1])
    assert suite.names == ("noise 0", "noise 1", "noise 2", "noise 0 (4)")
    history = sf.time_history(stick, {"x": RECORDS[1]}, 0.02)
    assert_array_equal(suite.peak_drifts[1], history.peak_drifts[:, :2])
    assert_array_equal(suite.residual_drifts[1], history.residual_drifts[:, :2])
    assert_allclose(suite.drift_ratios[1, :, 0], history.peak_drifts[:, 0] / stick.heights)
    assert suite.values[1] == history.energy.input[-1]


def test_a_suite_reuses_only_what_has_not_changed(tmp_path):
    first = record_suite(three_storeys(), RECORDS[:2], checkpoint=tmp_path)
    more = record_suite(three_storeys(), [RECORDS[1], RECORDS[2], RECORDS[0].scaled(1.001)], checkpoint=tmp_path)
    assert more.reused == 1
    assert_array_equal(more.peak_drifts[0], first.peak_drifts[1])
    assert record_suite(three_storeys(), RECORDS, checkpoint=tmp_path, damping=0.04).reused == 0
    assert record_suite(three_storeys(0.02), RECORDS, checkpoint=tmp_path).reused == 0


def test_a_failed_record_spoils_the_mean_rather_than_lowering_it():
    with pytest.warns(sf.SismofemWarning, match="sideways"):
        suite = record_suite(three_storeys(), {"good": RECORDS[0], "sideways": {"y": RECORDS[1]}})
    assert list(suite.errors) == ["sideways"] and suite.peak_drifts[0, :, 0].all()
    assert np.isnan(suite.tables()[1]["Mean X"]).all()


def test_a_dask_cluster_gives_identical_results():
    distributed = pytest.importorskip("distributed")
    from sismofem.studies.ida import ida

    stick = three_storeys(0.01)

    def study(executor):
        suite = record_suite(stick, RECORDS, extract=lambda h: h.link_force(0), executor=executor)
        periods = sweep(lambda r: stick.with_dampers(1e-3, r).periods, {"r": [2, 5]}, executor=executor)
        return (
            suite.peak_drifts,
            suite.values,
            periods.array(),
            ida(stick, RECORDS, [1, 4], executor=executor).drift_ratio,
        )

    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        remote = study(client.get_executor())
        assert os.getpid() not in sweep(lambda i: os.getpid(), {"i": range(4)}, executor=client).values
    for theirs, ours in zip(remote, study(None), strict=True):
        assert_array_equal(theirs, ours)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sweep(abs, {"x": 3}), "values of 'x'"),
        (lambda: sweep(abs, [1, 2]), "name the parameters"),
        (lambda: sweep(abs, {"x": [1]}, executor=ThreadPoolExecutor), "executor"),
        (lambda: sweep(abs, {"x": [1]}, checkpoint=True), "folder"),
        (lambda: sweep(abs, {"x": [1]}, checkpoint=__file__), "Name a folder"),
        (lambda: record_suite(three_storeys(), RECORDS, dampng=0.02), "Did you mean 'damping'"),
        (lambda: record_suite(three_storeys(), [RECORDS[0], "a.csv"]), "record 2"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sf.SismofemError, match=message):
        call()
