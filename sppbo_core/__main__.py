"""`python -m sppbo_core` is the `sppbo` command."""

import sys

from .cli import main

sys.exit(main())
