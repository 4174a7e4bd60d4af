"""Several tests on one series, and one test on many series."""
