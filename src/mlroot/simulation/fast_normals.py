"""Standard normals in single precision, by Box-Muller on NumPy's vector functions.

The plain version is `Generator.standard_normal`. A 32-bit radius reaches 6.7 standard
deviations, which leaves out a probability of 1e-10.
"""

import numpy as np


def fill_normal(rng: np.random.Generator, out: np.ndarray) -> None:
    """Fill a contiguous float32 array that has an even number of elements.

    With u uniform on (0, 1) and an angle uniform on (-pi, pi), the radius sqrt(-2 log u) times
    the angle's cosine and sine gives two independent normals. Every step is in place, for speed.
    """
    pairs = out.reshape(2, -1)
    cosines, sines = pairs
    bits = rng.integers(1 << 64, size=len(cosines), dtype=np.uint64)
    radius_bits, angle_bits = bits.view(np.int32).reshape(2, -1)

    u = radius_bits.view(np.uint32).astype(np.float32)
    u += 0.5
    u *= 2.0**-32
    radius = np.log(u, out=u)
    radius *= -2
    np.sqrt(radius, out=radius)

    angle = angle_bits.astype(np.float32)
    angle *= np.pi * 2.0**-31
    np.cos(angle, out=cosines)
    np.sin(angle, out=sines)
    pairs *= radius
