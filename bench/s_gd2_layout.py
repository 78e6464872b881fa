"""Lays out the edges in one file with s_gd2, writes the layout to another, and prints the seconds.

A third argument is the number of pivots for its sparse model.
"""

import sys
import time

import numpy as np
import s_gd2

first, second = np.loadtxt(sys.argv[1], dtype=np.int32).T.copy()
started = time.perf_counter()
if len(sys.argv) > 3:
    layout = s_gd2.layout_sparse(first, second, int(sys.argv[3]), random_seed=1)
else:
    layout = s_gd2.layout(first, second, random_seed=1)
print(time.perf_counter() - started)
np.savetxt(sys.argv[2], layout)
