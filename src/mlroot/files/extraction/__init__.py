"""From the description of a file to the series that it names."""
