"""Prints the seconds that one iteration of scikit-learn's SMACOF takes on the points in a file."""

import sys
import time

import numpy as np
from sklearn.manifold import smacof
from sklearn.metrics import euclidean_distances


def seconds_per_iteration(delta: np.ndarray) -> float:
    started = time.perf_counter()
    *_, iterations = smacof(
        delta, n_init=1, max_iter=50, eps=1e-300, random_state=1,
        return_n_iter=True, normalized_stress=False,
    )
    return (time.perf_counter() - started) / iterations


dissimilarities: np.ndarray = euclidean_distances(np.loadtxt(sys.argv[1]))
print(min(seconds_per_iteration(dissimilarities) for _ in range(3)))
