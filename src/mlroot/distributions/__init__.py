"""Where a p-value comes from: the surfaces, the exact distribution, or resampling."""
