"""Commands as whole processes, beside one that imports itur and computes one attenuation. POSIX only."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Result, medians

_ITUR = "-c", "import itur; itur.atmospheric_attenuation_slant_path(-15.8, -47.88, 20, 54, 0.5, 0.8)"
_SGDC = "-m", "sgdc_core"
_ROUNDS = 15  # on a shared machine, a median of seven can be a quarter off


def _process(*arguments: object) -> tuple[float, float, str]:
    """A Python process's wall time, peak memory in MB, and output."""
    start, command = time.perf_counter(), [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as child:
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), output


def whole_processes() -> Iterator[Result]:
    """Run this first: Linux starts a child's peak memory at its parent's."""
    compileall.compile_dir("sgdc_core", quiet=1)  # as an install does, and as itur's was
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _process("-m", "benchmarks.lists", listed := folder / "list.csv")
        commands = (
            _ITUR,
            (*_SGDC, "site", "Alegrete, RS"),
            *((*_SGDC, "plan", listed, "-o", folder / f"out.{kind}") for kind in ("csv", "xlsx")),
            (*_SGDC, "report", listed, "-o", folder / "out.pptx"),
            (*_SGDC, "plan", listed, "--layouts", "-o", folder / "out.csv"),
        )
        runs = [[_process(*command)[:2] for command in commands] for _ in range(_ROUNDS + 1)][1:]
    times_s, peaks_mb = np.median(runs, axis=0).T
    itur, site, csv, xlsx, slides, layouts = times_s
    itur_mb, site_mb, csv_mb, _, _, layouts_mb = peaks_mb
    yield Result.ratio("sgdc site ÷ itur process, time", site, itur, "s", 0.35)
    yield Result.ratio("sgdc site ÷ itur process, memory", site_mb, itur_mb, "MB", 0.35)
    yield Result.ratio("sgdc plan, CSV to CSV ÷ itur process", csv, itur, "s", 0.9)
    yield Result.ratio("sgdc plan, to XLSX ÷ to CSV", xlsx, csv, "s", 1.6)
    yield Result.ratio("slides ÷ sgdc plan to CSV", slides, csv, "s", 4)
    yield Result.ratio("sgdc plan --layouts ÷ without, time", layouts, csv, "s", 3)
    yield Result.ratio("sgdc plan --layouts ÷ without, memory", layouts_mb, csv_mb, "MB", 1.5)

    yield from _to_a_million()


def _to_a_million() -> Iterator[Result]:
    """Each call has a new process. In one, only the short lists would reuse memory, and on a virtual machine
    that takes idle memory back, reused memory is ten times as quick to fill."""
    peaks_mb = []

    def one_call(sites: int) -> float:
        _, peak_mb, output = _process("-m", "benchmarks.computing", sites)
        peaks_mb.append(peak_mb)
        return float(output)

    small, large = medians(
        9, lambda: sum(one_call(100_000) for _ in range(3)) / 3, lambda: one_call(1_000_000)
    )
    yield Result.ratio("1,000,000 ÷ 100,000 sites, time", large, small, "s", 12)
    yield Result("1,000,000 sites, peak GB", "whole process", max(peaks_mb) / 1000, 2)
