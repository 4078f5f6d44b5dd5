"""Independent solutions of examples/annealed-cube.yaml and examples/dog-bone.yaml, for the values that they expect.

Only the mesh and the times of the steps are taken from mindlin, in a run that records every step.
With m = p = 1 and q = 2, the displacements and slips,
the densities and the temperature are each found in turn, until none changes. Run it from the root, after a build.
"""
import itertools, json, subprocess
import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import spsolve

B, Y0, A0, SATURATION, T0, ALPHA, CAPACITY, CONDUCTIVITY = 2.5e-7, 81, 3e10, 1e9, 293, 17e-6, 3.45, 385
CORNERS = np.array([[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
I = np.eye(3)
SCRIPT = """
import { readFileSync } from "node:fs";
import { parseProblem, solve } from "./dist/index.js";
const problem = parseProblem(readFileSync("examples/%s.yaml"));
const { mesh, times } = await solve({ ...problem, analysis: { ...problem.analysis, record: undefined } });
console.log(JSON.stringify([mesh.points, mesh.blocks[0].nodes, times].map((array) => [...array])));
"""


def operators(points, cells):
    """The weights of the Gauss points, and matrices from nodal values to values and slopes there."""
    factors = 1 + CORNERS[:, None] * CORNERS[None] / np.sqrt(3)
    local = CORNERS[None] * factors.prod(2)[..., None] / factors / 8
    jacobian = np.einsum("qai,eaj->eqij", local, points[cells])
    slopes = np.einsum("eqji,qai->jeqa", np.linalg.inv(jacobian), local)
    rows, columns = np.repeat(np.arange(cells.size), 8), np.repeat(cells, 8, axis=0).ravel()
    matrix = lambda entries: sparse.csr_matrix((np.broadcast_to(entries, slopes[0].shape).ravel(), (rows, columns)))
    return np.linalg.det(jacobian).ravel(), matrix(factors.prod(2) / 8), [matrix(slope) for slope in slopes]


def constrained(matrix, force, held, values):
    x = np.where(held, values, 0.0)
    x[~held] = spsolve(matrix.tocsr()[~held][:, ~held].tocsc(), (force - matrix @ x)[~held])
    return x


def run(name, moduli, systems, length, rho0, moved, wall):
    output = subprocess.check_output(["node", "--input-type=module", "-e", SCRIPT % name])
    points, cells, times = map(np.array, json.loads(output))
    points = points.reshape(-1, 3)
    w, N, D = operators(points, cells.reshape(-1, 8))
    (C11, C12, C44), n, count, y = moduli, len(points), len(systems), points[:, 1]
    C = C12 * np.einsum("ij,kl->ijkl", I, I) + C44 * (np.einsum("ik,jl->ijkl", I, I) + np.einsum("il,jk->ijkl", I, I))
    C = (C + (C11 - C12 - 2 * C44) * np.einsum("ai,aj,ak,al->ijkl", I, I, I, I)).reshape(9, 9)
    pairs = itertools.product(range(3), repeat=2)
    strain = sparse.bmat([[D[j] * (i == k) for k in range(3)] + [-s[i] * m[j] * N for s, m in systems] for i, j in pairs]).tocsr()
    weighted = lambda left, factor, right: left.T @ sparse.diags(w * factor) @ right
    elastic = strain.T @ sparse.kron(C, sparse.diags(w)) @ strain
    trace = sparse.kron(I.reshape(1, 9) @ C, sparse.identity(len(w))) @ strain
    grips = np.isclose(y, 0) | np.isclose(y, y.max())
    x, T, rho, F, before = np.zeros((3 + count) * n), np.full(n, float(T0)), np.full((count, len(w)), rho0), C44 * B**2 / 2, 0
    for t in times:
        dt, before, old_x, old_T, old_rho = t - before, t, x, T, rho
        values = np.concatenate([np.outer(moved(t), y / y.max()).ravel(), np.zeros(count * n)])
        for _ in range(200):
            last, Y = rho, Y0 + C44 * B / 2 * np.sqrt(rho.sum(0))
            blocks = [weighted(N, v, N) + length**2 * sum(weighted(d, v, d) for d in D) for v in (Y + F * A0 * (1 - rho / SATURATION)) / dt]
            viscous = sparse.block_diag([sparse.csr_matrix((3 * n, 3 * n))] + blocks)
            force = viscous @ old_x + trace.T @ (w * ALPHA * (N @ T - T0))
            x = constrained(elastic + viscous, force, np.tile(grips, 3 + count), values)
            slips = (x - old_x)[3 * n :].reshape(count, n).T
            G = np.sqrt((N @ slips) ** 2 + length**2 * sum((d @ slips) ** 2 for d in D)).T
            r, a, gained = 1e-5 * np.exp(-5773 / (N @ T)), 1 + A0 * G / SATURATION, old_rho + A0 * G
            rho = 2 * gained / (a + np.sqrt(a**2 + 4 * dt * r * gained))
            heat = CAPACITY * (N @ old_T) + (Y * G**2 / dt + dt * F * r * rho**2).sum(0)
            matrix = weighted(N, CAPACITY + ALPHA * (trace @ (x - old_x)), N) + dt * CONDUCTIVITY * sum(weighted(d, 1, d) for d in D)
            last_T, T = T, constrained(matrix, N.T @ (w * heat), grips, wall(t))
            if abs(rho - last).max() < 1e-6 * rho.max() and abs(T - last_T).max() < 1e-5:
                break
        else:
            raise RuntimeError("no convergence")
    reactions = (elastic + viscous) @ x - force
    mean = lambda field: w @ field / w.sum()
    print(name, "force", reactions[n : 2 * n][np.isclose(y, y.max())].sum(), "warming", mean(N @ T) - T0)
    print("  density", mean(rho[0]), "stored", F * mean(rho.sum(0)))


ramp = lambda t: min(max(t, 0), 1)
mu = 115e3 / 2.7
planar = [((0.5, s, 0), (-s, 0.5, 0)) for s in (np.sqrt(0.75), -np.sqrt(0.75))]
shear, furnace = lambda t: [0.004 * ramp(t / 50), 0, 0], lambda t: T0 + 130 * ramp((t - 50) / 4950)
run("annealed-cube", (mu * 1.3 / 0.3, mu * 0.7 / 0.3, mu), planar, 0.01, 1e6, shear, furnace)

vectors = [np.array(v) for v in itertools.product((1, 0, -1), repeat=3) if v > (0, 0, 0)]
fcc = [(s / np.sqrt(2), m / np.sqrt(3)) for m in vectors for s in vectors if m @ m == 3 and s @ s == 2 and s @ m == 0]
run("dog-bone", (153e3, 119e3, 49e3), fcc, 2, 100.0, lambda t: [0, 3.6 * t, 0], lambda t: T0)
