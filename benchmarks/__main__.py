"""Run every benchmark, or the named groups. Exits with 1 if a goal is missed."""

import sys
from importlib import import_module

# Each is imported in its turn, so that the first ones' processes start from a small parent.
GROUPS = {
    "whole_processes": "processes",
    "against_itur": "computing",
    "the_plan": "computing",
    "who_goes_first": "computing",
    "beside_existing": "computing",
    "on_every_layout": "computing",
    "in_chromium": "browser",
    "with_a_national_list": "interaction",
    "every_command": "features",
    "every_function": "features",
    "every_page": "features",
}

missed = False
for group in sys.argv[1:] or GROUPS:
    for result in getattr(import_module(f"benchmarks.{GROUPS[group]}"), group)():
        print(result, flush=True)
        missed |= not result.holds
sys.exit(missed)
