"""Standard normals in single precision, by Box-Muller on NumPy's vector functions.

The plain version is `Generator.standard_normal`. A 32-bit radius reaches 6.7 standard
deviations, which leaves out a probability of 1e-10.
"""

import numpy as np


def fill_normal(rng: np.random.Generator, out: np.ndarray) -> None:
    """Fill a contiguous float32 array that has an even number of elements."""
    pairs = out.reshape(2, -1)
    bits = rng.integers(1 << 64, size=pairs.shape[1], dtype=np.uint64).view(np.int32)
    halves = bits.reshape(2, -1)
    radius = halves[0].view(np.uint32).astype(np.float32)
    radius += 0.5
    radius *= 2.0**-32
    np.log(radius, out=radius)
    radius *= -2
    np.sqrt(radius, out=radius)
    angle = halves[1].astype(np.float32)
    angle *= np.pi * 2.0**-31
    np.cos(angle, out=pairs[0])
    np.sin(angle, out=pairs[1])
    pairs *= radius
