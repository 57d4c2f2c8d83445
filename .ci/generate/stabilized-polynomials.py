"""Derives src/time/stabilized-roots.ts by linear programming. It needs NumPy and SciPy.

Each polynomial P agrees with exp(z) to third order, is at most 1 in size along the imaginary axis up to 2i and over a
box beside it, and damps the negative real axis to 0.4 for as far as it can.
"""

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.optimize import linprog


def widest_margin(stages, reach):
    basis = [Chebyshev.basis(k, domain=[-reach, 0]) for k in range(stages + 1)]
    values = lambda z: np.array([each(z) for each in basis]).T
    stiff = values(-2 - (reach - 2) * (1 - np.cos(np.linspace(0, np.pi, 40 * stages))) / 2)
    edge = np.r_[1j * np.linspace(1, 2, 12), np.linspace(-0.2, -2, 10) + 1.8j]
    turns = np.exp(2j * np.pi * np.arange(96) / 96)
    rows = np.vstack([stiff / 0.4, -stiff / 0.4] + [(turn * values(edge)).real / 0.998 for turn in turns])
    taylor = [[each.deriv(order)(0) for each in basis] + [0] for order in range(4)]
    result = linprog([0] * (stages + 1) + [1], np.c_[rows, -np.ones(len(rows))], np.zeros(len(rows)), taylor, np.ones(4),
                     bounds=(None, None))
    return Chebyshev(result.x[:-1], domain=[-reach, 0]) if result.success and result.x[-1] <= 1 else None


def in_safe_order(roots, polynomial, reach):
    """Swaps roots until no swap lowers what the stages magnify: the start on its way to each, and each on its way to the end."""
    z = np.linspace(-reach, 0, 1000)
    pair = polynomial(z) / np.prod([1 - z / root for root in roots], 0)

    def cost(order):
        factors = 1 - z / np.c_[order]
        before, after = np.cumprod(factors, 0), pair * np.cumprod(factors[:0:-1], 0)
        return abs(before).max(1).sum() + abs(after).max(1).sum() / abs(pair).max()

    order = sorted(roots)
    while True:
        best = min((swapped(order, i, j) for i in range(len(order)) for j in range(i + 1)), key=cost)
        if cost(best) >= cost(order):
            return order
        order = best


def swapped(order, i, j):
    return [order[j] if k == i else order[i] if k == j else root for k, root in enumerate(order)]


print("// Written by .ci/generate/stabilized-polynomials.py.\n")
print("/** The real roots of each stability polynomial. Its one complex pair follows from the conditions for order 2. */")
print("export const REAL_ROOTS: readonly (readonly number[])[] = [")
for stages in [6, 8, 10, 12, 16]:
    low, high = 4, stages**2
    while high - low > 0.05:
        middle = (low + high) / 2
        low, high = (middle, high) if widest_margin(stages, middle) else (low, middle)
    polynomial = widest_margin(stages, low)
    real = [root.real for root in polynomial.roots() if abs(root.imag) < 1e-9]
    assert len(real) == stages - 2
    print(f"  [{', '.join(f'{root:.12g}' for root in in_safe_order(real, polynomial, low))}],")
print("];")
