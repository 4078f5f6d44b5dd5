"""The pulse of test/theories/waves/laminate.test.js on a half-infinite bar, solved in the Laplace domain (Tan and Poh, 2020).

Prints U and W at x = 0.18 and t = 0.5 and 0.7 ms. Needs numpy.
"""
import numpy as np

D, f, g, h = 0.03, 0.3, 0.2, 0.5
E1, E2, E3, rho1, rho2, rho3 = 3e9, 2e8, 2e10, 1200, 1000, 8000
LOAD, OMEGA, X, TIMES = 1e6, 5000 * np.pi, 0.18, np.array([5e-4, 7e-4])


def coefficients(e2):
    """C1 to C8, for a coating of the modulus e2."""
    E, n = 1 / (f / E1 + g / e2 + h / E3), g * E3 + 2 * h * e2
    a1, a3 = (e2 * (np.sqrt(e * rho / (e2 * rho2)) - 1) / (2 * e) for e, rho in ((E1, rho1), (E3, rho3)))
    t1, t3, m = 2 * f * a1 / (g + 2 * f * a1), 2 * h * a3 / (g + 2 * h * a3), E * (g / (4 * e2) + h / (2 * E3))
    p, r = np.array([0, t3, 1, 1, 1]), D * np.array([0, m * t3, m, 0.5 - (0.5 - m) * t1, 0.5])
    w = np.array([rho3 * h, rho2 * g / 2, rho2 * g / 2, rho1 * f])
    mean = lambda a, b: w @ (2 * a[:-1] * b[:-1] + a[:-1] * b[1:] + a[1:] * b[:-1] + 2 * a[1:] * b[1:]) / 6
    return np.array([
        mean(p, p) / 2, mean(r, r) / 2, mean(1 - p, 1 - p) / 2, mean(p, 1 - p),
        E / 2, D**2 * E**2 * (4 * f**3 / E1 + g**3 / e2 + 4 * h**3 / E3) / 384,
        4 * e2 * E3 / (D**2 * n), e2 * E3 * (E3 * g**3 + 8 * e2 * h**3) / (48 * n**2),
    ])


def transform(s, terms, memory):
    """U and W at X, from the three waves exp(-b x) that decay."""
    share = 1 - sum(weight / (1 + s * time) for weight, time in terms)
    C = coefficients(E2 * share) if memory == "exact" else coefficients(E2) * np.repeat([1, share], 4)
    C1, C2, C3, C4, C5, C6, C7, C8 = C
    z = np.polynomial.Polynomial([0, 1])  # b^2
    c = C7 - C8 * z
    uu, uw, ww = c - C5 * z + C6 * z**2 + s * s * (C1 - C2 * z), s * s * C4 / 2 - c, c + s * s * C3
    roots = (uu * ww - uw * uw).roots()
    b, ratio = np.sqrt(roots), -uw(roots) / ww(roots)
    traction = -2 * b * (C5 + C2 * s * s + C8 * (1 - ratio) - C6 * roots)
    a = np.linalg.solve([traction, roots, b * (1 - ratio)], [LOAD * OMEGA / (s * s + OMEGA**2), 0, 0])
    return [a @ np.exp(-b * X), (a * ratio) @ np.exp(-b * X)]


def pulse(terms, memory, period=4e-3, count=3000):
    """By a Fourier series along a line to the right of the poles."""
    s = (14 + 2j * np.pi * (np.arange(count) + 0.5)) / period
    values = np.array([transform(point, terms, memory) for point in s])
    return (2 / period * values.T @ np.exp(np.outer(s, TIMES))).real.ravel()


for memory in ("scaled", "exact"):
    print(memory, pulse([(0.3, 5e-5), (0.4, 1e-3)], memory))
print("one term, exact", pulse([(0.8, 5e-4)], "exact"))
