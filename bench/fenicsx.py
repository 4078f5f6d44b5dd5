"""A clamped block under its own weight in FEniCSx 0.11, on the same elements as ours. Prints one line of JSON.

Arguments: the theory (elasticity or micromorphic), the dimension, the cells a side or a Gmsh file of format 2, and the solver
(mumps, cholmod, gamg or hypre). The time is that of assembly and solution; meshing, the spaces and the compilation of the
forms are left out.
"""
import json
import resource
import sys
import time

import numpy as np
import ufl
from basix.ufl import element, mixed_element
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

theory, dimension, cells, solver = sys.argv[1], int(sys.argv[2]), sys.argv[3], sys.argv[4]
lame, mu, coupling, length = 1.5, 1.0, 100.0, 0.1
is_classical = theory == "elasticity"


def read_tetrahedra(path):
    """The vertices of the tetra10 cells, whose edges are straight."""
    with open(path) as file:
        text = file.read()
    section = lambda name: [line.split() for line in text.split(f"${name}\n")[1].split("$End")[0].splitlines()[1:]]
    points = np.array(section("Nodes"), dtype=float)[:, 1:]
    corners = np.array([row[-10:-6] for row in section("Elements") if row[1] == "11"], dtype=np.int64) - 1
    used, corners = np.unique(corners, return_inverse=True)
    domain = ufl.Mesh(element("Lagrange", "tetrahedron", 1, shape=(3,)))
    return mesh.create_mesh(MPI.COMM_SELF, cells=corners.reshape(-1, 4), x=points[used], e=domain)


if not cells.isdigit():
    block = read_tetrahedra(cells)
elif dimension == 2:
    block = mesh.create_unit_square(MPI.COMM_SELF, *[int(cells)] * 2, mesh.CellType.quadrilateral)
else:
    block = mesh.create_unit_cube(MPI.COMM_SELF, *[int(cells)] * 3, mesh.CellType.hexahedron)

displacement = element("Lagrange", block.basix_cell(), 2, shape=(dimension,))
micro = element("Lagrange", block.basix_cell(), 1, shape=(dimension, dimension))
space = fem.functionspace(block, displacement if is_classical else mixed_element([displacement, micro]))
wall = mesh.locate_entities_boundary(block, dimension - 1, lambda x: np.isclose(x[0], 0))
if is_classical:
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    clamp = fem.dirichletbc(np.zeros(dimension), fem.locate_dofs_topological(space, dimension - 1, wall), space)
else:
    (u, chi), (v, eta) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
    alone = space.sub(0).collapse()[0]
    held = fem.locate_dofs_topological((space.sub(0), alone), dimension - 1, wall)
    clamp = fem.dirichletbc(fem.Function(alone), held, space.sub(0))

density = lame * ufl.div(u) * ufl.div(v) + 2 * mu * ufl.inner(ufl.sym(ufl.grad(u)), ufl.sym(ufl.grad(v)))
if not is_classical:
    density += coupling * ufl.inner(ufl.grad(u) - chi, ufl.grad(v) - eta)
    density += mu * length**2 * ufl.inner(ufl.grad(chi), ufl.grad(eta))
dx = ufl.dx(metadata={"quadrature_degree": 4 if cells.isdigit() else 2})
stiffness, weight = fem.form(density * dx), fem.form(-v[1] * dx)


def near_null_space():
    """Translations, and rotations or all uniform gradients with their micro-deformation."""
    axes = np.eye(dimension)
    pairs = [np.outer(a, b) for a in axes for b in axes]
    slopes = [g - g.T for g in pairs if np.triu(g, 1).any()] if is_classical else pairs
    columns = []
    for constant, slope in [(a, 0 * axes) for a in axes] + [(0 * axes[0], g) for g in slopes]:
        mode = fem.Function(space)
        (mode if is_classical else mode.sub(0)).interpolate(lambda x: constant[:, None] + slope @ x[:dimension])
        if not is_classical:
            mode.sub(1).interpolate(lambda x: np.outer(slope.ravel(), np.ones(x.shape[1])))
        columns.append(mode.x.array.copy())
    basis = np.linalg.qr(np.column_stack(columns))[0]
    size = space.dofmap.index_map_bs
    return PETSc.NullSpace().create(vectors=[PETSc.Vec().createWithArray(q.copy(), bsize=size) for q in basis.T])


DIRECT = "-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type "
ITERATIVE = "-ksp_type cg -ksp_rtol 1e-8 -ksp_norm_type natural -ksp_max_it 1000 -ksp_error_if_not_converged -pc_type "
BOOMER = {"strong_threshold": 0.6, "coarsen_type": "HMIS", "interp_type": "ext+i", "P_max": 4}
OPTIONS = {
    "mumps": DIRECT + "mumps",
    "cholmod": DIRECT + "cholmod",
    "gamg": ITERATIVE + "gamg",
    "hypre": ITERATIVE + "hypre" + "".join(f" -pc_hypre_boomeramg_{key} {value}" for key, value in BOOMER.items()),
}
PETSc.Options().insertString(OPTIONS[solver])
modes = near_null_space() if solver == "gamg" else None

start = time.perf_counter()
matrix = petsc.assemble_matrix(stiffness, bcs=[clamp])
matrix.assemble()
matrix.setOption(PETSc.Mat.Option.SPD, True)
if modes:
    matrix.setNearNullSpace(modes)
load = petsc.assemble_vector(weight)
petsc.set_bc(load, [clamp])
ksp = PETSc.KSP().create(MPI.COMM_SELF)
ksp.setOperators(matrix)
ksp.setFromOptions()
solution = load.copy()
ksp.solve(load, solution)
seconds = time.perf_counter() - start

peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps({"seconds": seconds, "bytes": peak, "iterations": ksp.getIterationNumber(), "compliance": load.dot(solution)}))
