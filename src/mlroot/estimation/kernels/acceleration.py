"""Long steps up the AR(p) likelihood, for where coordinate steps crawl along a ridge."""

import numpy as np

from mlroot.estimation.kernels.compiled import dot, kernel
from mlroot.estimation.kernels.levinson import evaluate, extend, polynomial


@kernel
def extrapolate(partials: np.ndarray, past: np.ndarray, turn: int, moving: np.ndarray) -> None:
    """On every third turn, jump to where the last sweeps were heading (Varadhan and Roland, 2008).

    `partials` has a column for each series, and `past` keeps the two turns before.
    """
    order, lanes = partials.shape
    for s in range(lanes):
        if turn < 2:
            for j in range(order):
                past[turn, j, s] = partials[j, s]
        elif moving[s]:
            first = second = 0.0
            for j in range(order):
                step = past[1, j, s] - past[0, j, s]
                bend = partials[j, s] - past[1, j, s] - step
                past[1, j, s], first, second = bend, first + step * step, second + bend * bend
            length, inside = np.sqrt(first / second), True
            for j in range(order):
                step = (partials[j, s] - past[0, j, s] - past[1, j, s]) / 2
                past[0, j, s] += length * (2 * step + length * past[1, j, s])
                inside &= abs(past[0, j, s]) < 1 or j == 0  # the next sweep sets the first anew
            for j in range(1, order if inside and length > 1 else 0):
                partials[j, s] = past[0, j, s]


@kernel
def gauss_newton(products: np.ndarray, partials: np.ndarray, nobs: int) -> None:
    """A Gauss-Newton step in all the partial autocorrelations, with a line search."""
    order = len(partials)
    vectors, moved = np.empty((order + 1, order + 1)), np.empty(order)
    squares = evaluate(products, partials, vectors[order], nobs)[0]
    for j in range(order):  # beta is linear in kappa_j, so a difference is its derivative
        for i in range(order):
            moved[i] = partials[i] + (i == j)
        polynomial(moved, vectors[j])
        for i in range(order + 1):
            vectors[j, i] -= vectors[order, i]
    system = np.zeros((order, order + 1))  # the Hessian of minus the likelihood, and its gradient
    for j in range(order):
        for i in range(order + 1):
            weighted = dot(products[i], vectors[j]) * nobs / squares
            for k in range(order + 1):
                system[j, k] += weighted * vectors[k, i]
        slack = 1 - partials[j] * partials[j]
        system[j, j] += (j + 1) * (2 - slack) / (slack * slack)
        system[j, order] += (j + 1) * partials[j] / slack
    for j in range(order):  # Gauss-Jordan: the Hessian is positive definite
        for i in range(order):
            ratio = system[i, j] / system[j, j] * (i != j)
            for k in range(j, order + 1):
                system[i, k] -= ratio * system[j, k]
    step = np.zeros(order + 1)
    for j in range(order):
        for i in range(order + 1):
            step[i] -= vectors[j, i] * system[j, order] / system[j, j]
    climb(products, partials, step, nobs)


@kernel
def climb(products: np.ndarray, partials: np.ndarray, step: np.ndarray, nobs: int) -> None:
    """Move beta by the power of two of `step` that gains most, if any gains."""
    order = len(partials)
    start, beta, moved = np.empty(order + 1), np.empty(order + 1), np.empty(order)
    best = evaluate(products, partials, start, nobs)[1]
    for power in range(-8, 20):
        for i in range(order + 1):
            beta[i] = start[i] + step[i] * 2.0**power
        for j in range(order, 0, -1):  # Levinson's recursion, undone
            moved[j - 1] = kappa = -beta[j]
            extend(beta, j, -kappa)
            for i in range(j):
                beta[i] /= 1 - kappa * kappa
        height = evaluate(products, moved, beta, nobs)[1]
        if not height >= best:
            return
        best = height
        for j in range(order):
            partials[j] = moved[j]
