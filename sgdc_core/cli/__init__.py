"""The ``sgdc`` command."""

import gc
import os
import re
import signal
import sys


def main() -> None:
    """Run the command. Bad input ends with one line on standard error and exit code 2."""
    try:
        sys.exit(_run())
    except KeyboardInterrupt:  # while the modules load: within a command, Typer gives the same code
        sys.exit(130)


def _as_windows_1252(stray_byte: re.Match[str]) -> str:
    """The character that a byte which Python could not decode stands for in Windows-1252."""
    return os.fsencode(stray_byte[0]).decode("cp1252", "replace")


def _decoded(argument: str) -> str:
    """An argument as text, also from a terminal that sends Windows-1252 or Latin-1."""
    if os.path.lexists(argument):
        return argument
    return re.sub("[\udc80-\udcff]", _as_windows_1252, argument)


def _prepare_streams() -> None:
    """Make both streams UTF-8. One that is closed is opened, so that printing to it fails with a cause."""
    if sys.stdout is None:
        read_only = os.open(os.devnull, os.O_RDONLY)
        sys.stdout = open(read_only, "w", closefd=False)  # noqa: SIM115
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: PTH123, SIM115
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]


def _give_up_printing(error: OSError) -> int:
    """Discard any further output, and return the exit code for output that cannot be written.

    A broken pipe is no failure: a reader such as head may just have had enough.
    """
    from sgdc_core.language import Message

    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if isinstance(error, BrokenPipeError):
        return 0
    print("sgdc:", Message("cli.cannot_print", cause=error.strerror).text("en"), file=sys.stderr)
    return 2


def _run() -> int | None:
    """Run the command, and return its exit code."""
    gc.disable()  # the collector need not walk the modules: as they are imported, later, or at exit
    import typer

    from sgdc_core.cli.commands import app
    from sgdc_core.errors import InputError
    from sgdc_core.language import Message

    gc.freeze()
    gc.set_threshold(100_000)  # a list's rows are many small objects, with no cycles
    gc.enable()
    _prepare_streams()
    # Leave by an exception, so that a half-written file is removed.
    for ending in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):  # Windows has no hang-up
        if signal.getsignal(ending) != signal.SIG_IGN:  # as under nohup
            signal.signal(ending, lambda number, _: sys.exit(128 + number))
    arguments = [_decoded(argument) for argument in sys.argv[1:]]
    try:
        code = app(arguments or ["--help"], prog_name="sgdc", standalone_mode=False)
        sys.stdout.flush()
    except (InputError, typer.TyperException) as error:
        lang = "pt" if re.search(r"--lang[ =]pt\b", " ".join(arguments)) else "en"
        cause = error.message.text(lang) if isinstance(error, InputError) else error.format_message()
        if re.match(r"No such option: -\d", cause):  # coordinates given in place of a municipality
            cause = Message("cli.place_or_point").text("en")
        print("sgdc:", " ".join(cause.split()), file=sys.stderr)
        return 2
    except OSError as error:  # files have messages of their own, so this is standard output
        return _give_up_printing(error)
    except SystemExit as stop:  # Typer and Rich turn a broken pipe into exit code 1
        if isinstance(stop.__context__, BrokenPipeError):
            return _give_up_printing(stop.__context__)
        raise
    return code
