"""Critical values of any test: simulated quantiles, a response surface, and their exhibits."""
