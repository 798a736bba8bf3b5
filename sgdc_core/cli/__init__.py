"""The ``sgdc`` command."""

import gc
import os
import re
import sys


def main() -> None:
    try:
        _run()
    except KeyboardInterrupt:  # while the modules load: within a command, Typer gives the same code
        sys.exit(130)


def _run() -> None:
    """Bad input ends with one line on standard error and exit code 2."""
    gc.disable()  # the collector need not walk the modules: as they are imported, later, or at exit
    import typer

    from sgdc_core.cli.commands import app
    from sgdc_core.language import InputError, Message

    gc.freeze()
    gc.set_threshold(100_000)  # a list's rows are many small objects, with no cycles
    gc.enable()
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    try:
        code = app(sys.argv[1:] or ["--help"], prog_name="sgdc", standalone_mode=False)
        sys.stdout.flush()
    except (InputError, typer.TyperException) as error:
        lang = "pt" if re.search(r"--lang[ =]pt\b", " ".join(sys.argv)) else "en"
        cause = error.message.text(lang) if isinstance(error, InputError) else error.format_message()
        if re.match(r"No such option: -\d", cause):  # coordinates given in place of a municipality
            cause = Message("cli.place_or_point").text("en")
        print("sgdc:", " ".join(cause.split()), file=sys.stderr)
        code = 2
    except OSError as error:  # files have messages of their own, so this is standard output
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = 0 if isinstance(error, BrokenPipeError) else 2  # a reader such as head may have had enough
        if code:
            print("sgdc:", Message("cli.cannot_print", cause=error.strerror).text("en"), file=sys.stderr)
    sys.exit(code)
