"""`python -m moakit` does what the command `moakit` does."""

import sys

from moakit.cli import main

if __name__ == "__main__":
    sys.exit(main())
