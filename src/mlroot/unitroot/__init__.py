"""The tests, as hypotheses and numbers: one file for each, and the registry that names them.

A reader starts here. `base.py` says what a test is, `mle.py` is the paper's test, and `kpss.py`
the shortest to copy. The words of a result are in `report`.
"""
