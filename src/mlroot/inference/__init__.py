"""The test: p-values by each method, diagnostics and the result."""
