"""What the cells of a grid hold: numbers as people spell them, words, or nothing."""
