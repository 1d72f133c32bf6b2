import numpy as np
import pytest
from scipy.sparse import csr_array

from trigpoint.engine.cholesky import Factor
from trigpoint.engine.fronts import Fronts, entries


def grid(side):
    cells = np.arange(side * side).reshape(side, side)
    return [
        *zip(cells[:-1].ravel(), cells[1:].ravel(), strict=True),
        *zip(cells[:, :-1].ravel(), cells[:, 1:].ravel(), strict=True),
    ]


GRAPHS = {
    "grid": grid(16),
    "chain": [(at, at + 1) for at in range(300)],
    "star": [(0, at) for at in range(1, 300)],
    "two hubs": [(hub, at) for hub in (0, 1) for at in range(2, 200)] + [(0, 1)],
    "wheel": grid(14) + [(196, at) for at in range(196)],
    "clique": [(a, b) for a in range(70) for b in range(a)],
    "islands": [(2 * at, 2 * at + 1) for at in range(100)] + [(a + 200, b + 200) for a, b in grid(9)],
    "random": np.random.default_rng(1).integers(0, 250, (500, 2)).tolist(),
    "single": [(0, 0)],
}


def system(edges):
    """Normal equations with one to three unknowns at each node, of very different sizes, shuffled."""
    chance = np.random.default_rng(2)
    count = np.max(edges) + 1
    nodes = chance.permutation(np.repeat(np.arange(count), chance.integers(1, 4, count)))
    design = np.array([np.isin(nodes, edge) * chance.normal(size=len(nodes)) for edge in edges])
    scale = 10 ** chance.uniform(-3, 3, len(nodes))
    return (design.T @ design + 0.01 * np.eye(len(nodes))) * scale * scale[:, None], nodes


@pytest.mark.parametrize("name", GRAPHS)
def test_solution_and_selected_inverse_match_dense_algebra(name):
    dense, nodes = system(GRAPHS[name])
    sparse, inverse = csr_array(dense), np.linalg.inv(dense)
    size = np.sqrt(inverse.diagonal())
    factor = Factor(Fronts(sparse, nodes), sparse)
    assert not len(factor.held)
    assert np.abs((factor.solve(np.eye(len(nodes))) - inverse) / size / size[:, None]).max() < 1e-9
    selected = factor.selected_inverse()
    rows, columns = entries(selected)
    assert len(rows) == sparse.nnz
    assert np.abs((selected.data - inverse[rows, columns]) / size[rows] / size[columns]).max() < 1e-9


@pytest.mark.parametrize("name", ["grid", "chain", "star", "two hubs", "wheel", "islands"])
def test_sparse_graphs_stay_sparse(name):
    dense, nodes = system(GRAPHS[name])
    assert (
        max(front.stop - front.start + len(front.boundary) for front in Fronts(csr_array(dense), nodes).fronts)
        < len(nodes) / 2
    )


def test_a_singular_matrix_has_one_unknown_held_for_each_null_vector():
    edges = grid(12) + [(a + 144, b + 144) for a, b in grid(5)]
    design = np.zeros((len(edges), 169))
    for row, (a, b) in enumerate(edges):
        design[row, [a, b]] = -1, 1
    normal = csr_array(design.T @ design)
    factor = Factor(Fronts(normal, np.arange(169)), normal, least=1e-9)
    assert sorted(factor.held >= 144) == [False, True]
    right = normal @ np.arange(169.0)
    assert normal @ factor.solve(right) == pytest.approx(right, abs=1e-8)
