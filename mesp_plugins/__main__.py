import sys

from mesp_plugins.cli import main

sys.exit(main())
