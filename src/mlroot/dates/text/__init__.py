"""Dates as people and programs write them, in words or in numbers."""
