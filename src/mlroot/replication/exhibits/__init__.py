"""The figures of the replication, and what its article takes from a run."""
