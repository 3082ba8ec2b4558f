"""`python -m poreperm`."""

import sys

from poreperm.cli import main

if __name__ == "__main__":
    sys.exit(main())
