"""The estimators that Numba compiles. Import them only where they are used."""
