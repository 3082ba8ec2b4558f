"""Regressions, error measures and calibration."""
