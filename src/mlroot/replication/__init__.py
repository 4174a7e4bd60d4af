"""What only this paper needs: its data, derivations, claims, figures and text."""
