"""Compiled steps from shocks to resampled series, which are rows here."""

import numpy as np

from mlroot.estimation.kernels.compiled import kernel


@kernel
def gather(pool: np.ndarray, picks: np.ndarray, rows: np.ndarray) -> None:
    """End each row with its picks from the pool."""
    for row in range(len(rows)):
        tail, own = rows[row, rows.shape[1] - picks.shape[1] :], picks[row]
        for t in range(len(tail)):
            tail[t] = pool[own[t]]


@kernel
def integrate(
    shocks: np.ndarray,
    models: np.ndarray,
    ar: np.ndarray,
    first: np.ndarray,
    further: np.ndarray,
    lag: np.ndarray,
) -> None:
    """In place, pass each row of shocks through its ARMA model, and sum the result."""
    spare = np.empty(shocks.shape[1])
    for row in range(len(shocks)):
        x, model = shocks[row], models[row]
        for theta, step in ((first[model], 1), (further[model], lag[model])):
            if theta != 0:
                earlier, later = spare[:-step], x[step:]
                for t in range(len(later)):
                    earlier[t] = x[t]
                for t in range(len(later)):
                    later[t] += theta * earlier[t]
        order = ar.shape[1]
        while order and ar[model, order - 1] == 0:
            order -= 1
        _recur(x, ar[model, :order], spare)


@kernel
def _recur(x: np.ndarray, ar: np.ndarray, changes: np.ndarray) -> None:
    level = 0.0
    for t in range(len(x)):
        change = x[t]
        for back in range(min(t, len(ar)), 0, -1):  # the latest last, since it must be waited for
            change += (
                ar[np.uint64(back - 1)] * changes[np.uint64(t - back)]
            )  # unsigned: no wrapping
        changes[t] = change
        level += change
        x[t] = level
