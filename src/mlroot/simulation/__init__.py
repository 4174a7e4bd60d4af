"""Random streams, innovations and series. Knows nothing of tests."""
