"""The values that examples/eight-grains.yaml and twisted-grains.yaml expect, from NumPy and SciPy alone.

The same discrete problems: trilinear hexahedra, equal backward Euler steps, and the concave part of the latent hardening
taken at the start of each step. Crystals are turned into the sample's axes, and each point is a non-negative least squares fit.
"""
import itertools

import numpy as np
from scipy.optimize import nnls
from scipy.spatial.transform import Rotation

L, n, steps, Kg, H, q, tau0, eta, Hchi = 10, 6, 4, 3e4, 200, 1.1, 35, 1e-3, 1.5e7
EULER = [[10, 25, 40], [75, 50, 15], [130, 80, 65], [200, 35, 85], [255, 110, 30], [310, 65, 55], [45, 140, 70], [165, 95, 5]]
I = np.eye(3)
planes = np.array([[1, 1, 1], [-1, 1, 1], [1, -1, 1], [1, 1, -1]])
directions = [np.array(d) for d in itertools.product([-1, 0, 1], repeat=3) if np.abs(d).sum() == 2]


def grain(angles):
    """For the variables (grad u, zeta, grad zeta): the moduli D, the plastic part P of each slip, and the factor of A."""
    R = Rotation.from_euler("ZXZ", angles, degrees=True).as_matrix()
    C = 121e3 * np.einsum("ij,kl", I, I) + 75e3 * (np.einsum("ik,jl", I, I) + np.einsum("il,jk", I, I))
    C = C + (168e3 - 121e3 - 150e3) * np.einsum("im,jm,km,lm", R, R, R, R)
    D = np.diag([0] * 9 + [Hchi, Kg, Kg, Kg])
    D[:9, :9] = C.reshape(9, 9)
    P = np.array([[*np.outer(R @ d, R @ m).ravel() / 6**0.5, 1, 0, 0, 0] for m in planes for d in directions if d @ m == 0])
    A = P @ D @ P.T + H * q + eta * steps * np.eye(24)
    return D, P, A, np.linalg.cholesky(A)


grains, h = [grain(angles) for angles in EULER], L / n
corners = np.array(list(itertools.product([0, 1], repeat=3)))
B = np.zeros((8, 13, 8, 4))
for g, a in itertools.product(range(8), repeat=2):
    sign = 2 * corners[a] - 1
    N = (1 + sign * (2 * corners[g] - 1) / 3**0.5) / 2
    for i in range(3):
        B[g, 3 * i : 3 * i + 3, a, i] = B[g, 10:, a, 3] = N.prod() / N * sign / h
    B[g, 9, a, 3] = N.prod()
B = B.reshape(8, 13, 32)
X = h * np.array(list(itertools.product(range(n + 1), repeat=3)))
cells = np.array(list(itertools.product(range(n), repeat=3)))
rows = [(4 * ((c + corners) @ [(n + 1) ** 2, n + 1, 1])[:, None] + np.arange(4)).ravel() for c in cells]


def assemble(x, old):
    r, K, new = np.zeros(x.size), np.zeros((x.size, x.size)), old.copy()
    for e, c in enumerate(cells):
        D, P, A, factor = grains[(c >= n // 2) @ [1, 2, 4]]
        for g in range(8):
            y, slips = B[g] @ x[rows[e]], old[e, g]
            b = P @ D @ (y - slips @ P) - tau0 - H * (q * slips.sum() + (1 - q) * slips)
            step = nnls(factor.T, np.linalg.solve(factor, b), maxiter=1000)[0]
            new[e, g], on = slips + step, step > 0
            G = P[on] @ D
            r[rows[e]] += h**3 / 8 * B[g].T @ D @ (y - new[e, g] @ P)
            K[np.ix_(rows[e], rows[e])] += h**3 / 8 * B[g].T @ (D - G.T @ np.linalg.solve(A[np.ix_(on, on)], G)) @ B[g]
    return r, K, new


def run(held, motion):
    """The work of the supports on the final motion."""
    free, motion = ~held.ravel(), motion.ravel()
    x, slips, change = np.zeros(motion.size), np.zeros((n**3, 8, 24)), motion / steps
    for _ in range(steps):
        start, x = x, x + change
        r, K, new = assemble(x, slips)
        while np.abs(r[free]).max() > 1e-6 * np.abs(r).max():
            d = np.zeros(x.size)
            d[free] = -np.linalg.solve(K[np.ix_(free, free)], r[free])
            slope = r @ d
            while (trial := assemble(x + d, slips))[0] @ d > -0.8 * slope:
                d, slope = d / 2, slope / 2
            x, (r, K, new) = x + d, trial
        slips, change = new, x - start
    return r @ motion


ends, zero = np.isclose(X[:, 2] % L, 0), np.zeros(len(X))
held = np.stack([zero > 0, zero > 0, ends, np.isclose(X, L / 2).any(axis=1)], axis=1)
held[0, :2] = held[n * (n + 1) ** 2, 1] = True
print("stress", run(held, np.stack([zero, zero, 0.01 * X[:, 2], zero], axis=1)) / 0.01 / L**3)
turn = 0.03 * X[:, 2] / L
held = np.stack([ends, ends, ends, zero > 0], axis=1)
print("torque", run(held, np.stack([(L / 2 - X[:, 1]) * turn, (X[:, 0] - L / 2) * turn, zero, zero], axis=1)) / 0.03 / L**3)
