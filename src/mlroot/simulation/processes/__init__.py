"""The random part of a series: a file for each process, and the registry."""
