"""What a test is given: a checked series, its dates, and its deterministic terms."""
