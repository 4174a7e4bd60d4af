"""Checks against print: the printed numbers, the error of each comparison, and its verdict."""
