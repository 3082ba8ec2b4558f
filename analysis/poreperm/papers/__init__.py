"""The steps that one paper takes with its data, beyond its equations."""
