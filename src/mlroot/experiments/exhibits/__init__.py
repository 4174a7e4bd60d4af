"""The tables and figures of a power study, and its design in words."""
