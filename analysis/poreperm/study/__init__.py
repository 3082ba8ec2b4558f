"""Data sets, claims and figures of the study, and running its notebooks."""
