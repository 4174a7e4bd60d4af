"""One file for each test, and the registry that names them. A reader starts here."""
