"""The best time of numpy's product of a matrix with its first $WIDTH columns."""
import os
import timeit

import numpy

a = numpy.fromfile(os.environ["MATRIX"]).reshape(int(os.environ["ROWS"]), -1)
b = a[:, : int(os.environ["WIDTH"])].copy()
c = numpy.empty_like(b)
print(min(timeit.repeat(lambda: numpy.matmul(a, b, out=c), number=1, repeat=20)), 0)
