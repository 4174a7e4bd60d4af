"""From a grid of cells to its tables: their names, their time and their members."""
