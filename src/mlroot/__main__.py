"""`python -m mlroot`."""

from mlroot.cli import main

raise SystemExit(main())
