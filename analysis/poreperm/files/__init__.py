"""The printed tables, the public data sets, and users' files."""
