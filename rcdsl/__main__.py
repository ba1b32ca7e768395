import sys

from rcdsl.cli import main

sys.exit(main())
