import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from sismofem._process import cores
from sismofem._types import Floats
from sismofem.solvers.algebra.compiled_matrix import (
    Rows,
    Scratch,
    factorise_in_place,
    factorised,
    fill,
    multiply,
    on_pattern,
    outer_products,
    rows,
    scratch,
    solve,
    subtract_transposed,
    update,
)
from sismofem.solvers.algebra.kernels import kernel
from sismofem.solvers.algebra.lanes import LANES
from sismofem.solvers.algebra.lent import Loan
from sismofem.solvers.algebra.short_rows import Schedule, eliminate, schedule


class Sides(NamedTuple):
    x: Floats
    y: Floats
    room: Floats


@kernel
def products(B: Rows, sides: Sides) -> None:
    multiply(B, sides.x, sides.y)
    subtract_transposed(B, sides.y, sides.x)


@kernel
def updated_solve(L: Rows, B: Rows, sides: Sides) -> None:
    for n in range(len(sides.y)):
        update(L, B, n, sides.y[n], sides.room)
    solve(L, sides.x)


@pytest.mark.parametrize("shape", ["full", "triangular", "scattered", "diagonal"])
@pytest.mark.parametrize("size", [1, LANES - 1, LANES, LANES + 1, 2 * LANES, 3 * LANES + 5])
def test_products_updates_and_solves_are_numpys_for_rows_of_any_length(shape, size):
    random = np.random.default_rng(size)
    kept = {
        "full": 1,
        "triangular": np.tri(size).T,
        "scattered": random.random((size, size)) < 0.4,
        "diagonal": np.eye(size),
    }
    B, x, scales = random.normal(size=(size, size)) * kept[shape], random.normal(size=size), random.random(size)
    memory = np.full((3, size + 2 * LANES), 7.0)  # A write past either end of an array would show here.
    sides = Sides(*memory[:, LANES:-LANES])

    sides.x[:] = x
    products(rows(B), sides)
    assert_allclose([sides.y, sides.x], [B @ x, x - B.T @ B @ x], atol=1e-11)

    A = np.eye(size) + B.T @ B
    sides.x[:], sides.y[:], sides.room[:] = x, scales, 0
    updated_solve(factorised(A, fill(np.eye(size) + abs(B).T @ abs(B))[1]), rows(B), sides)
    assert_allclose((A + B.T * scales @ B) @ sides.x, x, atol=1e-10)
    assert not sides.room.any()
    assert (memory[:, :LANES] == 7).all() and (memory[:, -LANES:] == 7).all()


@kernel
def scheduled_solve(L: Rows, plan: Schedule, room: Scratch, sides: Sides) -> None:
    eliminate(L, plan)
    factorise_in_place(L, plan.rows, room)
    solve(L, sides.x)


@pytest.mark.parametrize(("nodes", "dofs"), [(1, 1), (3, 1), (40, 1), (40, 3), (60, 6)])
def test_a_factor_from_prepared_lists_solves_as_numpy_does(nodes, dofs):
    random, size = np.random.default_rng(nodes), nodes * dofs
    joined = np.eye(nodes) + (random.random((nodes, nodes)) < 1 / nodes)
    B = np.kron(joined, np.ones((dofs, dofs))) * random.normal(size=(size, size))
    order, pattern = fill(sparse.csr_array(np.eye(size) + abs(B).T @ abs(B)))
    B, every, x = B[:, order], np.arange(size), random.normal(size=size)
    factor = on_pattern(np.eye(size), pattern)
    factor.value[:] += outer_products(B, every, every, pattern).sum(axis=0)
    sides, plan = Sides(x.copy(), np.zeros(0), np.zeros(0)), schedule(pattern)
    scheduled_solve(factor, plan, scratch(size), sides)
    assert_allclose((np.eye(size) + B.T @ B) @ sides.x, x, atol=1e-10)
    assert plan.rows > size // 4 or nodes < LANES


def test_the_copy_of_a_loan_lends_its_own_arrays():
    loan = Loan(Sides(np.ones(2), np.zeros(2), np.zeros(2)))
    copy = pickle.loads(pickle.dumps(loan))
    products(rows(3 * np.eye(2)), copy)
    assert (copy.fields.y.tolist(), loan.fields.y.tolist()) == ([3, 3], [0, 0])


@pytest.mark.parametrize("wrong", [np.zeros(2, np.float32), np.zeros(4)[::2], np.zeros((2, 1))])
def test_an_array_unlike_its_annotation_is_not_lent(wrong):
    with pytest.raises(TypeError, match="Sides.y"):
        products(rows(np.eye(2)), Sides(np.zeros(2), wrong, np.zeros(2)))


FIRST_RUN = """
import sismofem as sf
from sismofem.solvers.nonlinear.newton import iterate
from tests.solvers.sticks import stick
print(sf.static(stick(sf.Bilinear(100, 0.5, 0.1)))["P"].displacement(1)[0], len(iterate.compiled.stats.cache_hits))
"""


@pytest.mark.skipif(cores() < 2, reason="needs a second core")
def test_a_first_run_takes_kernels_from_the_second_core(tmp_path):
    settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "OMP_NUM_THREADS": "2"}
    root = Path(__file__).parents[3]
    done = subprocess.run([sys.executable, "-c", FIRST_RUN], env=settings, cwd=root, capture_output=True, text=True)
    assert [float(word) for word in done.stdout.split()] == pytest.approx([0.5 / 100 + 0.5 / 10, 1]), done.stderr
    assert done.stderr.count("compiling") == 1
