"""Monte-Carlo studies in four steps: design, generate, analyse and summarise. See engine.py."""
