"""Run every benchmark. Exits with 1 if a goal is missed."""

import itertools
import sys

from benchmarks.browser import in_chromium
from benchmarks.computing import against_itur, the_plan, whole_processes

missed = False
for result in itertools.chain(whole_processes(), against_itur(), the_plan(), in_chromium()):
    print(result, flush=True)
    missed |= not result.holds
sys.exit(missed)
