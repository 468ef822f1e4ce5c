"""Reading routing files. `detect` tells the format, and each format has a file of its own."""

from moakit.routing.readers.detect import read_instance
from moakit.routing.readers.tenerife import TENERIFE_FILES

__all__ = ["TENERIFE_FILES", "read_instance"]
