"""The lowest eigenvalues of the five-point Laplacian on the L, by shift and invert. usage: membrane.py POINTS COUNT"""
import sys
import time

import numpy
from scipy import sparse
from scipy.sparse.linalg import eigsh

points, count = map(int, sys.argv[1:])
inner = numpy.linspace(-1, 1, points)[1:-1]
line = sparse.diags([-1, 2, -1], [-1, 0, 1], (points - 2, points - 2)) * ((points - 1) / 2) ** 2
within = numpy.flatnonzero((inner[:, None] < 0) | (inner[None, :] < 0))
matrix = sparse.kronsum(line, line, "csr")[within][:, within].tocsc()
start = time.time()
values, _ = eigsh(matrix, count, sigma=0, tol=1e-8)
print(time.time() - start, *sorted(values))
