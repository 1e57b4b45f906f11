"""Solves a two-class max-min chain by SciPy's sparse LU, on its most likely states.

    chain.py STATES CAPACITY ACCESS LOAD RTT1 RTT2

Prints the best time of the factorisation and solution alone, and the mean counts, as JSON.
"""

import json
import sys
import time

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import splu


def falling_rates(counts: np.ndarray, access: float, weights: np.ndarray) -> np.ndarray:
    """Weighted max-min rates on a link of capacity 1, for files of mean size 1."""
    caps, claims = counts * access, counts * weights
    fair = claims / np.maximum(claims.sum(axis=1, keepdims=True), 1e-300)
    return np.minimum(caps, np.maximum(fair, 1 - caps[:, ::-1]))


def solve(counts: np.ndarray, rising: float, falling: np.ndarray) -> tuple[np.ndarray, float]:
    """The stationary law on these states, and the seconds that the LU took."""
    size = len(counts)
    place = np.full(counts.max(axis=0) + 2, -1)
    place[tuple(counts.T)] = np.arange(size)
    sources, targets, rates = [], [], []
    for axis, step in enumerate(np.eye(2, dtype=int)):
        above = place[tuple((counts + step).T)]
        low, high = np.flatnonzero(above >= 0), above[above >= 0]
        sources += [low, high]
        targets += [high, low]
        rates += [np.full(len(low), rising), falling[high, axis]]
    source, target, rate = map(np.concatenate, (sources, targets, rates))
    # The balance of each state, but that the state nearest the origin is fixed at 1.
    first = counts.sum(axis=1).argmin()
    rows, columns = np.concatenate([target, source]), np.concatenate([source, source])
    entries = np.concatenate([rate, -rate]) * (rows != first)
    matrix = coo_matrix((np.append(entries, 1), (np.append(rows, first), np.append(columns, first))))
    matrix, fixed = matrix.tocsc(), np.eye(1, size, first)[0]
    start = time.perf_counter()
    law = splu(matrix).solve(fixed)
    return law / law.sum(), time.perf_counter() - start


def main() -> None:
    states, capacity, access, load, *round_trips = map(float, sys.argv[1:])
    side = int(2.5 * states**0.5)
    box = np.indices((side, side)).reshape(2, -1).T
    falling = falling_rates(box, access / capacity, 1 / np.array(round_trips))
    likely = np.sort(np.argsort(-solve(box, load / 2, falling)[0])[: int(states)])
    runs = [solve(box[likely], load / 2, falling[likely]) for _ in range(5)]
    means = runs[0][0] @ box[likely]
    print(json.dumps({"ms": 1e3 * min(seconds for _, seconds in runs), "means": means.tolist()}))


if __name__ == "__main__":
    main()
