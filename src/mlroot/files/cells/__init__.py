"""What a cell says: numbers and dates as people spell them."""
