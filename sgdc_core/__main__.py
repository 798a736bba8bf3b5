"""``python -m sgdc_core`` is the ``sgdc`` command."""

from sgdc_core.cli import main

main()
