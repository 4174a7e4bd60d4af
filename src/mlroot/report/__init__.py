"""What a test returns: its numbers, its diagnostics, its words and its plot."""
