"""The report on a user's files."""
