"""What a series shows beside its test, in numbers: its residuals, patterns and persistence."""
