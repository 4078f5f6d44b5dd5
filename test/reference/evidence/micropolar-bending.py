"""The moments that examples/micropolar-bending.yaml and micropolar-double-slip.yaml expect, by another route.

Triangles that follow the bands, and the rate equations by forward Euler in many thousands of steps, each an elastic solve.
Arguments: the thickness, the cells across it, and the angles. "1 12 30" gives 4.446, and "1 12 30 -30" gives 2.894.
"""
import sys
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay, KDTree

H, ny, angles = float(sys.argv[1]), int(sys.argv[2]), np.radians([float(a) for a in sys.argv[3:]])
mu, nu, mu_c, l_e, L, r0, g, m, rate, b, c1, K, rho0 = 26300, 0.33, 263000, 0.1, 0.5, 20, 5, 5, 1e-3, 2.5e-4, 0.5, 16.67, 1e-6
h, lam = H / ny, 2 * mu * nu / (1 - 2 * nu)

# Points along the outline and the edges of the bands, which are cut where they cross, and an even filling between them.
W, run = 1.5 * H, H / np.tan(angles[0])
edges = [(k * (W - run), -k * H / 2 * up, k * W, k * H / 2 * up) for k in (1, -1) for up in np.sign(angles)]
lines = np.array(edges + [(-W, k * H / 2, W, k * H / 2) for k in (1, -1)] + [(k * W, -H / 2, k * W, H / 2) for k in (1, -1)])
cross = lambda a, b: a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
starts, spans, points = lines[:, :2], lines[:, 2:] - lines[:, :2], []
for start, span in zip(starts, spans):
    with np.errstate(all="ignore"):
        cuts = cross(starts - start, spans) / cross(span, spans)
    cuts = np.unique(np.round(np.r_[0, 1, cuts[(cuts > 0) & (cuts < 1)]], 12))
    for low, high in zip(cuts, cuts[1:]):
        points += [start + fraction * span for fraction in np.linspace(low, high, int((high - low) * np.hypot(*span) / h) + 2)]
points = np.unique(np.round(points, 9) + 0, axis=0)
grid = np.array([(i + j % 2 / 2, j * 0.87) for i in range(-2 * ny, 2 * ny) for j in range(-ny, ny)]) * h
grid = grid[(abs(grid) < (W, H / 2)).all(1) & (KDTree(points).query(grid)[0] > 0.72 * h)]
points = np.r_[points, grid]
cells = Delaunay(points).simplices
sides, middle = np.unique(np.sort(cells[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0, return_inverse=True)
corners, nodes = points[cells], np.c_[cells, len(points) + middle.reshape(-1, 3)]
X, Y = np.r_[points, points[sides].mean(1)].T

# Six-node triangles, with a rule of six points.
rule = np.array([np.roll([1 - 2 * a, a, a], k) for a in (0.445948490915965, 0.091576213509771) for k in range(3)])
affine = np.concatenate([np.ones((len(cells), 3, 1)), corners], 2)
w = np.outer(abs(np.linalg.det(affine)) / 2, np.repeat([0.223381589678011, 0.109951743655322], 3)).ravel()
x, y = np.einsum("qk,cki->icq", rule, corners).reshape(2, -1)
following = lambda a: np.roll(a, -1, -1)
slopes = lambda d: np.concatenate([(4 * rule - 1) * d, 4 * (rule * following(d) + following(rule) * d)], 2)
values = np.tile(np.c_[rule * (2 * rule - 1), 4 * rule * following(rule)], (len(cells), 1))
places = np.repeat(np.arange(len(w)), 6), np.repeat(nodes, 6, 0).ravel()
N, Dx, Dy = (sparse.csr_matrix((entries.ravel(), places)) for entries in (values, *(slopes(np.linalg.inv(affine)[:, i, None]) for i in (1, 2))))
# e11, e22, e12, e21, k31, k32 from u1, u2, phi
B = sparse.bmat([[Dx, None, None], [None, Dy, None], [Dy, None, N], [None, Dx, -N], [None, None, Dx], [None, None, Dy]], "csr")
D = np.diag([2 * mu, 2 * mu, mu + mu_c, mu + mu_c, 2 * mu * l_e**2, 2 * mu * l_e**2])
D[:2, :2] += lam
D[2, 3] = D[3, 2] = mu - mu_c
force = (B.T @ sparse.diags(np.tile(w, 6))).tocsr()
stiffness = (force @ sparse.kron(D, sparse.eye(len(w))) @ B).tocsc()
is_end = np.isclose(abs(X), 1.5 * H)
free = ~np.r_[is_end, np.arange(len(X)) == 0, np.zeros(len(X), bool)]
factors = splu(stiffness[free][:, free], "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
turn = np.r_[is_end * Y * np.sign(X), np.zeros(2 * len(X))]

c, s = np.cos(angles), np.sin(angles)
slip, edge = np.c_[-c * s, c * s, c * c, -s * s, 0 * c, 0 * c], np.c_[np.zeros((len(c), 4)), c / L, s / L]
active = abs(x - np.outer(c / s, y)) < (H * (3 - abs(c / s)) / 2)[:, None]
assert (np.ptp(active.reshape(len(c), -1, 6) * 1, axis=2) == 0).all(), "a band cuts a cell"
plastic, flowed, t = np.zeros((6, len(w))), np.zeros(active.shape), 0
while True:
    u = 1e-3 * t * turn
    u[free] = factors.solve((force @ (D @ ((plastic - (B @ u).reshape(6, -1)))).ravel())[free])
    stress = D @ ((B @ u).reshape(6, -1) - plastic)
    if t >= 20:
        break
    tau, pe = slip @ stress, edge @ stress
    size = np.sqrt(tau**2 + pe**2) + 1e-30
    excess = active * np.maximum(size - r0 - c1 * mu * b * (rho0**0.5 + flowed / (2 * b * K)), 0) / g
    dt = min(1.5 * g / (len(c) * (mu + mu_c) * m * rate * max(excess.max(), 0.8) ** (m - 1)), 20 - t)
    step = dt * rate * excess**m
    plastic += slip.T @ (step * tau / size) + edge.T @ (step * pe / size)
    flowed += step
    t += dt
print(turn @ (force @ stress.ravel()) / 2 / (2 / 3 * 50 * (H / 2) ** 2))
