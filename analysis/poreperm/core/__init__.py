"""The papers' methods applied to a set of plugs."""
