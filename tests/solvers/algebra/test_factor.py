import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import sismofem as sf
from benchmarks.models import flat_slabs, irregular_building
from sismofem.solvers.algebra import factor, supernodal, two_cores
from tests.fem.models import column


@pytest.fixture(params=["_SUPERNODAL", "_CHOLMOD"])
def large_model_backend(request, monkeypatch):
    if request.param == "_CHOLMOD":
        pytest.importorskip("cvxopt")
    for limit in {"_SUPERNODAL", request.param}:
        monkeypatch.setattr(factor, limit, 0)


@pytest.mark.parametrize("columns", [(), (1,), (11,)])
@pytest.mark.parametrize("build", [lambda: irregular_building()[0], lambda: flat_slabs(2, 1, 2, mesh=6)])
def test_solves_match_a_dense_solver(large_model_backend, columns, build):
    structure = build().freeze()
    K = structure.reduce(structure.K)
    b = np.random.default_rng(0).normal(size=(K.shape[0], *columns))
    assert_allclose(
        factor.factorise(K, structure.constraints.free).solve(b), np.linalg.solve(K.toarray(), b), atol=1e-13
    )


def test_a_mechanism_is_still_named(large_model_backend):
    m, top = column(releases=("ry", ""))
    m.add_node_load("G", top, fz=-1)
    with pytest.raises(sf.MechanismError, match="ux of node 1"):
        sf.static(m)


@pytest.mark.parametrize("density", [0.002, 0.02, 0.3])
def test_panels_of_any_shape_solve_and_count(monkeypatch, density):
    """Forests, groups of one to three rows and panels of every width; ``added`` fits the panels, or does not."""
    monkeypatch.setattr(factor, "_SUPERNODAL", 1)
    random = np.random.default_rng(1)
    dofs = np.sort(random.choice(420, 300, replace=False))
    links = sparse.random_array((300, 300), density=density, rng=random)
    links = links + links.T
    matrix = sparse.csr_array(sparse.diags_array(links.sum(axis=1) + random.uniform(0.1, 1, 300)) - links)
    found, b = factor.factorise(matrix, dofs), random.normal(size=(300, 17))
    assert_allclose(matrix @ found.solve(b), b, atol=1e-10)
    for added in (
        -0.7 * sparse.eye_array(300),
        -1.5 * links,
        sparse.diags_array([0.6] * 2, offsets=[-150, 150], shape=(300, 300)),
    ):
        negative = np.sum(np.linalg.eigvalsh((matrix + added).toarray()) < 0)
        assert factor.negative_pivots_with(sparse.csr_array(added), matrix, dofs, found) == negative


@pytest.mark.parametrize("threshold", ["_WORTH_A_THREAD", "_WORTH_IT_FOR_LONGER"])
def test_a_second_core_changes_no_digit(monkeypatch, threshold):
    structure = flat_slabs(2, 2, 4).freeze()
    K, dofs = structure.reduce(structure.K), structure.constraints.free
    b, solutions = np.random.default_rng(0).normal(size=(len(dofs), 33)), []
    monkeypatch.setattr(supernodal, threshold, 0)
    for second in (False, True):
        monkeypatch.setattr(two_cores, "second_core", lambda second=second: second)
        solutions.append((found := factor.factorise(K, dofs)).solve(b))
    assert 0 < found.panels.middle < found.panels.trunk < len(found.panels.first) - 1
    assert np.array_equal(*solutions)
    assert_allclose(K @ solutions[0], b, atol=1e-7)
