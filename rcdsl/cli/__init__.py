"""The command line: a thin shell over the Python API. Each command is a module with `configure` and `main`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from rcdsl.cli.console import prepare_streams, print_error
from rcdsl.errors import Error, did_you_mean, refuse
from rcdsl.text import Text
from rcdsl.version import __version__

NO_VERDICT = 2
COMMANDS = {
    "run": "evaluate a script or a case file, and print or write its report",
    "lint": "check names and dimensions, without inputs",
    "list": "list the library",
    "show": "show a script's inputs, checks and scope",
    "new": "write a case file to fill in",
    "explain": "show why one value or check is what it is",
    "audit": "judge someone else's figures, step by step",
    "solve": "find the largest or smallest value of a given, or the lightest row, that passes",
    "batch": "run once for each row of a force table",
    "serve": "open the local web page",
    "lsp": "start the language server on standard input and output",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        usage = Text("`{c} --help` lists the options.", "`{c} --help` покажет параметры.").fill(c=self.prog)
        raise refuse("input", Text(message), usage)


def _overview() -> str:
    commands = "\n".join(f"  {name:<8} {job}" for name, job in COMMANDS.items())
    return (
        "rcdsl: structural calculations with units, a verdict and a traced report\n\n"
        f"usage: rcdsl COMMAND ...\n\n{commands}\n\n"
        "`rcdsl COMMAND --help` says more. Exit status: 0 passes, 1 a check fails, 2 no verdict."
    )


def _dispatch(words: list[str]) -> int:
    if not words or words[0] in ("-h", "--help", "help", "--version"):
        print(f"rcdsl {__version__}" if words == ["--version"] else _overview())
        return 0 if words else NO_VERDICT
    name = words[0]
    if name not in COMMANDS:
        message = Text("unknown command `{c}`", "неизвестная команда `{c}`").fill(c=name)
        raise refuse("input", message, did_you_mean(name, COMMANDS) or Text(", ".join(COMMANDS)))
    command = import_module(f"rcdsl.cli.{name}_command")
    parser = _Parser(prog=f"rcdsl {name}", description=COMMANDS[name], allow_abbrev=False)
    command.configure(parser)
    status: int = command.main(parser.parse_intermixed_args(words[1:]))
    sys.stdout.flush()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    prepare_streams()
    try:
        return _dispatch(words)
    except Error as error:
        print_error(error, words)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
    except Exception as fault:
        # Python's own status for a crash is 1, which here would mean that a check failed.
        if os.environ.get("RCDSL_DEBUG"):
            raise
        message = Text("a fault in rcdsl itself: {f}", "сбой в самой программе rcdsl: {f}").fill(f=repr(fault))
        print_error(
            refuse("script", message, Text("Set RCDSL_DEBUG=1 for details.", "Подробности: RCDSL_DEBUG=1.")), words
        )
    return NO_VERDICT
