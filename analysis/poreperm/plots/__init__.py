"""One style, and a function for each kind of plot."""
