"""Many series at once: all cores, tables, and the adjustment for their number."""
