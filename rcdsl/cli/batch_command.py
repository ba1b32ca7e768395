"""rcdsl batch"""

import os
import sys
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from rcdsl import writers
from rcdsl.cli import NO_VERDICT, options
from rcdsl.cli.console import print_json
from rcdsl.errors import refuse
from rcdsl.text import Lang, Text

_ROW_ENDINGS = (".csv", ".xlsx")


def configure(parser: ArgumentParser) -> None:
    options.add_target(parser)
    parser.add_argument("forces", type=Path, metavar="TABLE", help="a CSV, xlsx or xls table, one run for each row")
    options.add_inputs(parser)

    def repeated(flag: str, metavar: str, help: str) -> None:
        parser.add_argument(flag, action="append", default=[], metavar=metavar, help=help)

    repeated("--map", "NAME=COLUMN", 'takes a given from a column: N=-N, "M=abs(My)", N_l=-0.8*N')
    repeated("--unit", "COLUMN=UNIT", "the unit of a column that states none")
    repeated("--where", "COLUMN=VALUES", "checks only these rows: Type=C, Group=A1,B1, Type!=N")
    repeated("--sheet", "NAME", "reads only this sheet; default: every sheet that has the columns")
    repeated("--step", "NAME", "adds a computed value to the results")
    parser.add_argument("--members", type=Path, metavar="FILE", help="a table with a row of givens for each element")
    parser.add_argument("--join", metavar="COLUMN[=COLUMN]", help="the column that joins the two; default: the element")
    parser.add_argument("--by", metavar="COLUMN", help="finds the governing row of each member")
    parser.add_argument("--top", type=int, default=10, metavar="N", help="how many of the worst to show; default: 10")
    parser.add_argument("--reports", type=Path, metavar="FOLDER", help="writes the full report of each governing row")
    formats = [ending[1:] for ending in writers.ENDINGS]
    parser.add_argument("--report-format", choices=formats, default="docx", help="default: docx")
    parser.add_argument("--format", choices=(*writers.TEXT_FORMATS, "json"), help="of the summary; default: text")
    endings = " ".join(writers.ENDINGS)
    parser.add_argument(
        "-o", "--output", type=Path, action="append", default=[], metavar="FILE",
        help=f"every row's result (.csv .xlsx), or the summary ({endings}); give it twice for both",
    )  # fmt: skip
    options.add_language(parser)


class _Progress:
    """Silent for the first moments. A terminal gets one line that changes; a log, a line now and then."""

    def __init__(self, lang: Lang) -> None:
        self._lang, self._is_terminal = lang, sys.stderr.isatty()
        self._start = time.monotonic()
        self._next, self._width = self._start + 1.5, 0

    def show(self, what: Text, done: int = 0, share: float = 0) -> None:
        if (now := time.monotonic()) < self._next:
            return
        self._next = now + (0.2 if self._is_terminal else 5)
        count = f": {done} ({share:.0%})" if done else ""
        line = f"{what.say(self._lang)}{count}, {now - self._start:.0f} {Text('s', 'с').say(self._lang)}"
        self._width = max(self._width, len(line))
        print(f"\r{line:<{self._width}}" if self._is_terminal else f"{line}\n", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width and self._is_terminal:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)


def _outputs(paths: list[Path]) -> tuple[Path | None, list[Path]]:
    """The table of rows, and the summaries. A wrong name is refused before the work, not after it."""
    tables = [path for path in paths if path.suffix.lower() in _ROW_ENDINGS]
    for path in paths:
        if path not in tables and path.suffix.lower() not in writers.ENDINGS:
            message = Text("the ending of {f} names no format", "по окончанию имени {f} формат не определить")
            mend = Text("Use one of: {e}.", "Допустимы: {e}.").fill(e=" ".join((*_ROW_ENDINGS, *writers.ENDINGS)))
            raise refuse("input", message.fill(f=path), mend)
    if len(tables) > 1:
        raise refuse(
            "input", Text("give one .csv or .xlsx file, not two", "задайте один файл .csv или .xlsx, а не два")
        )
    return next(iter(tables), None), [path for path in paths if path not in tables]


def main(args: Namespace) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's idle threads would spin, and no matrix needs them
    from rcdsl.batch.binding import Plan
    from rcdsl.batch.job import run_table
    from rcdsl.batch.outputs import refuse_bad_output
    from rcdsl.batch.reading import open_table

    lang, case, progress = args.lang, options.case_of(args), _Progress(args.lang)
    output, summaries = _outputs(args.output)
    for path in summaries:
        refuse_bad_output(path, [args.forces, args.members])
    if args.join and not args.members:
        raise refuse("input", Text("--join needs --members", "--join имеет смысл только с --members"))
    reports: list[Path] = []
    try:
        table = open_table(args.forces, tick=lambda: progress.show(Text("Reading", "Чтение")))
        plan = Plan(
            given=options.assignments(args.values),
            map=options.assignments(args.map),
            units=options.assignments(args.unit),
            where=list(map(options.as_typed, args.where)),
            by=args.by and options.as_typed(args.by),
            members=args.members and open_table(args.members),
            join=args.join and options.as_typed(args.join),
            sheets=list(map(options.as_typed, args.sheet)),
            steps=[name.strip() for names in args.step for name in options.as_typed(names).split(",")],
            top=args.top,
        )
        summary = run_table(case, table, plan, output, lang, lambda *done: progress.show(Text("Rows", "Строки"), *done))
        if args.reports:
            what = Text("Reports", "Отчёты")
            reports = summary.save_reports(
                args.reports, args.report_format, lang, lambda *done: progress.show(what, *done)
            )
        for path in summaries:
            summary.save(path, lang)
    finally:
        progress.clear()
    if args.format == "json":
        print_json(summary.to_dict(lang))
    elif args.format in (None, "text"):
        sys.stdout.write(writers.render(summary.document(lang, for_terminal=True), "text"))
        for path in args.output:
            print(Text("Written: {f}", "Записано: {f}").fill(f=path).say(lang))
        if reports:
            print(Text("Reports in {f}: {n}", "Отчётов в {f}: {n}").fill(f=args.reports, n=len(reports)).say(lang))
    else:
        sys.stdout.write(summary.report(args.format, lang))
    return NO_VERDICT if summary.verdict == "error" else int(summary.verdict == "fail")
