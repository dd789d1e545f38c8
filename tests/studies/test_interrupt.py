"""Ctrl-C, in a process of its own. Its runs would never end, so it only exits if they are stopped."""

import signal
import subprocess
import sys

import pytest

from sismofem.studies.workers import abandon, interruptible

SCRIPT = """
import multiprocessing, os, signal, sys, time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
import sismofem as sf

def busy(x):
    os.write(1, b"started\\n")
    while True:
        pass

def blocked(x):
    os.write(1, b"started\\n")
    time.sleep(3600)

if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    pools = {
        "own": nullcontext,
        "threads": lambda: ThreadPoolExecutor(2),
        "processes": lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
    }
    with pools[sys.argv[1]]() as pool:
        sf.sweep(globals()[sys.argv[2]], {"x": range(8)}, executor=pool)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Only a whole console can be sent Ctrl-C there.")
@pytest.mark.parametrize(("pool", "run"), [("own", "blocked"), ("threads", "busy"), ("processes", "blocked")])
def test_ctrl_c_stops_the_runs_that_are_under_way(tmp_path, pool, run):
    script = tmp_path / "study.py"
    script.write_text(SCRIPT)
    with subprocess.Popen([sys.executable, script, pool, run], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as study:
        try:
            assert study.stdout.readline() == b"started\n"
            study.send_signal(signal.SIGINT)
            _, errors = study.communicate(timeout=120)
        finally:
            study.kill()
    assert b"KeyboardInterrupt" in errors and errors.count(b"Traceback") == 1


def test_a_run_does_not_begin_once_its_study_is_abandoned():
    abandon([], None, "stopped", at_once=True)
    with pytest.raises(KeyboardInterrupt), interruptible("stopped"):
        pass
