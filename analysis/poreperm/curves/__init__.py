"""A measured mercury curve: cleaning, closure, Thomeer fit, radii and apex."""
