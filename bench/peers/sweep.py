"""The script that a sweep replaces: w(z) on a grid, into Parquet. Usage: sweep.py SIDE OUT"""

import sys

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from scipy.special import wofz

side = int(sys.argv[1])
z = (np.linspace(-6, 6, side)[:, None] + 1j * np.linspace(0, 6, side)).ravel()
w = wofz(z)
table = pa.table({"z_re": z.real, "z_im": z.imag, "value_re": w.real, "value_im": w.imag})
pq.write_table(table, sys.argv[2])
