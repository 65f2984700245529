"""The compiled rounds agree with plain NumPy."""

import numpy as np
import pytest
from reflections_reference import dense_round, fourier_round

from mcoqls.constructions.algebra.groups import Group
from mcoqls.search.methods.reflections.algebra import Algebra
from mcoqls.search.methods.reflections.blocks import Blocks
from mcoqls.search.methods.reflections.fourier import Fourier
from mcoqls.search.methods.reflections.phases import Phases
from mcoqls.search.methods.reflections.symmetries import parse
from mcoqls.search.methods.reflections.zeros import Rule

pytestmark = pytest.mark.slow
RULE = Rule(0.4, 0.7, 0.3, 0.2, 0.0)


def entries(numbers, lane):
    return (numbers[..., lane].reshape(-1, 2, 2) @ [1, 1j]).T


@pytest.mark.parametrize(("rows", "columns"), [((4, 3), (2, 2, 3)), ((5,), (5,)), ((8,), (4, 2))])
def test_a_round_under_translations(rows, columns):
    engine, plane = Fourier(Group(rows), Group(columns)), Group(rows + columns)
    engine.restart(np.random.default_rng(0))
    g = np.flatnonzero(plane.elements <= plane.negatives)[1:]
    x = np.zeros((2, plane.order), dtype=complex)
    x[:, g] = entries(engine.state.x, 5)
    x[:, plane.negatives[g]] = x[:, g].conj()
    # The kernel's transform has the opposite sign, which its rounds do not see.
    x = x.reshape(2, *plane.moduli).conj()
    for _ in range(3):
        x, s = fourier_round(x, rows, columns, RULE)
    assert engine.run(RULE, 3) == (3, -1)
    for found, wanted in (engine.state.x, x), (engine.state.s, s):
        assert np.allclose(entries(found, 5), wanted.reshape(2, -1)[:, g].conj(), atol=1e-4)


@pytest.mark.parametrize("name", ["3@6", "2x2", "D3"])
def test_a_round_on_blocks(name):
    symmetry, rng = parse(name), np.random.default_rng(1)
    phases = Phases(symmetry)
    algebras = [Algebra(symmetry, phases.draw(rng), phases.root) for _ in range(2)]
    engine, compared = Blocks(*algebras), 0
    engine.restart(rng)

    def grams(numbers, lane):
        return np.array(list(map(Algebra.gram, algebras, entries(numbers, lane))))

    before = engine.state.x.copy()
    # With no step, the sweeps converge.
    engine.run(RULE._replace(beta=0.0, line_beta=0.0), 8)
    engine.run(RULE, 1)
    for lane in range(before.shape[-1]):
        n, s = symmetry.order, grams(engine.state.s, lane)
        assert np.allclose(s @ s, n * s, atol=1e-3) and np.allclose(s.trace(0, 1, 2), n * n)
        values = np.linalg.eigvalsh(grams(before, lane))
        if (values[:, -n] - values[:, -n - 1]).min() > 1e-2:
            x, nearest = dense_round(grams(before, lane), RULE)
            assert np.allclose(s, nearest, atol=1e-3)
            assert np.allclose(grams(engine.state.x, lane), x, atol=1e-3)
            compared += 1
    assert compared
