"""The bands of bands.yaml at the given wave vectors, by SciPy's shift-invert ARPACK. Prints one line of JSON.

Only the loop over the wave vectors is timed. The tolerance is mindlin's.
"""
import json
import sys
import time

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import eigsh

CELLS, BANDS, NU = 25, 10, 0.3
SIDE, SIZE = 2 * CELLS + 1, 1 / CELLS


def element():
    """The stiffness for E = 1 and the mass for a unit density of a biquadratic square."""
    x, w = np.polynomial.legendre.leggauss(3)
    values = np.array([x * (x - 1) / 2, 1 - x * x, x * (x + 1) / 2])
    slopes = np.array([x - 0.5, -2 * x, x + 0.5]) * 2 / SIZE
    root = np.sqrt(np.kron(w, w)) * SIZE / 2
    n, dx, dy = (np.kron(a, b) * root for a, b in [(values, values), (values, slopes), (slopes, values)])
    mu, lam = 1 / (2 + 2 * NU), NU / (1 + NU) / (1 - 2 * NU)
    xx, yy, xy = dx @ dx.T, dy @ dy.T, dx @ dy.T
    mixed = lam * xy + mu * xy.T
    stiffness = np.block([[(lam + 2 * mu) * xx + mu * yy, mixed], [mixed.T, (lam + 2 * mu) * yy + mu * xx]])
    return stiffness, np.kron(np.eye(2), n @ n.T)


def assemble(matrix, inside):
    j, i = np.divmod(np.arange(CELLS**2), CELLS)
    factor = np.where(np.maximum(abs((i + 0.5) * SIZE - 0.5), abs((j + 0.5) * SIZE - 0.5)) < 0.3, inside, 1)
    nodes = (2 * j * SIDE + 2 * i)[:, None] + (SIDE * np.arange(3)[:, None] + np.arange(3)).ravel()
    rows = np.hstack([2 * nodes, 2 * nodes + 1])
    entries = (factor[:, None] * matrix.ravel()).ravel()
    return sparse.csr_matrix((entries, (np.repeat(rows, 18, 1).ravel(), np.tile(rows, 18).ravel())))


def tie(kx, ky):
    """All nodal values from those of one period."""
    j, i = np.divmod(np.arange(SIDE**2), SIDE)
    phases = np.exp(1j * (kx * (i == SIDE - 1) + ky * (j == SIDE - 1)))
    nodes = sparse.csr_matrix((phases, (j * SIDE + i, j % (SIDE - 1) * (SIDE - 1) + i % (SIDE - 1))))
    return sparse.kron(nodes, sparse.eye(2), "csr")


K, M = (assemble(local, inside) for local, inside in zip(element(), [50, 7]))
start, frequencies = time.perf_counter(), []
for kx, ky, *_ in json.loads(sys.argv[1]):
    T = tie(kx, ky)
    k, m = ((T.conj().T @ matrix @ T).tocsc() for matrix in (K, M))
    values, _ = eigsh(k, BANDS, m, sigma=-1, tol=1e-8)
    frequencies.append((np.sqrt(abs(np.sort(values))) / (2 * np.pi)).tolist())
print(json.dumps({"seconds": time.perf_counter() - start, "frequencies": frequencies}))
