"""Estimators and statistics. No randomness, no files.

Time runs down axis 0 of every array, and further axes hold further series.
"""
