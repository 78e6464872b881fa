"""Maps the packed dissimilarities in one file with s_gd2, writes the map to another, and prints
the seconds."""

import sys
import time

import numpy as np
import s_gd2

delta = np.fromfile(sys.argv[1])
objects = round((1 + (1 + 8 * len(delta)) ** 0.5) / 2)
started = time.perf_counter()
points = s_gd2.mds_direct(objects, delta, random_seed=1)
print(time.perf_counter() - started)
np.savetxt(sys.argv[2], points)
