"""Scripts and cases: what `rcdsl.load` and `rcdsl.load_case` return."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcdsl.errors import Span
from rcdsl.evaluation.runner import run_program
from rcdsl.guard import guarded
from rcdsl.inputs.case_file import About, CaseFile, read_case
from rcdsl.inputs.values import read_inputs
from rcdsl.program.loading import load_program, script_path
from rcdsl.program.model import Program
from rcdsl.result import Result
from rcdsl.text import Lang

if TYPE_CHECKING:
    from rcdsl.auditing.audit import Audit
    from rcdsl.batch.many import Results
    from rcdsl.solving.solution import Solution

Given = Mapping[str, Any]


class Script:
    """A checked script. It can be run any number of times."""

    def __init__(self, program: Program) -> None:
        self._program = program

    @property
    def id(self) -> str:
        return self._program.id

    def run(self, given: Given | None = None) -> Result:
        """Values are text as people type it, numbers, lists, or quantities of any pint registry."""
        return Case(self, CaseFile(self.id, given=dict(given or {}))).run()

    def run_many(self, given: Given) -> "Results":
        """One run for each row: values are arrays or lists of one length, mixed with single values."""
        from rcdsl.batch.many import run_many

        return run_many(self._program, given)

    def audit(self, given: Given, claimed: Given) -> "Audit":
        """Judge someone else's figures. `claimed` holds steps by name, as printed."""
        return Case(self, CaseFile(self.id, given=dict(given), claimed=dict(claimed))).audit()

    def solve(self, given: Given | None = None, **goal: Any) -> "Solution":
        """See `Case.solve`."""
        return Case(self, CaseFile(self.id)).solve(given, **goal)

    def describe(self, lang: Lang = "en") -> dict[str, Any]:
        """Its title, givens, steps, checks and scope, as JSON data."""
        from rcdsl.document.interface import interface_json

        return interface_json(self._program, lang)

    def __repr__(self) -> str:
        return f"<rcdsl script {self.id}>"


class Case:
    """A script with its inputs and title block."""

    def __init__(self, script: Script, file: CaseFile) -> None:
        self.script, self._file = script, file

    @property
    def given(self) -> dict[str, Any]:
        return self._file.given

    @property
    def about(self) -> About:
        return self._file.about

    def places(self, overridden: Given) -> dict[str, Span]:
        """Where the file has each given that is not overridden."""
        return {name: span for name, span in self._file.places.get("given", {}).items() if name not in overridden}

    @guarded
    def run(self, given: Given | None = None) -> Result:
        """`given` adds to the file's inputs, or overrides them."""
        readings = read_inputs(self.script._program, {**self.given, **(given or {})}, self.places(given or {}))
        frame = run_program(self.script._program, {name: reading.value for name, reading in readings.items()})
        return Result(frame, readings, self.about)

    @guarded
    def solve(
        self,
        given: Given | None = None,
        *,
        max: str | None = None,
        min: str | None = None,
        pick: str | None = None,
        step: Any = None,
        between: tuple[Any, Any] = (None, None),
        by: str | None = None,
    ) -> "Solution":
        """The passing run at the greatest (`max`) or least (`min`) value of a given, or its lightest row (`pick`).

        `step` keeps the answer to its multiples, and `between` within two ends. `by` names the column that orders rows.
        """
        from rcdsl.solving.goal import Goal, solve

        # A value for the unknown is only a hint of where to look, and `rcdsl new` leaves it blank.
        raw = {**self.given, **(given or {})}
        raw = {name: value for name, value in raw.items() if name != pick and (name not in (max, min) or value != "")}
        readings = read_inputs(self.script._program, raw, self.places(given or {}))
        return solve(self.script._program, Goal(max, min, pick, step, between, by), readings, self.about)

    @guarded
    def audit(self, given: Given | None = None) -> "Audit":
        """Judge the figures of the file's `[claimed]` table."""
        from rcdsl.auditing.audit import audit

        return audit(self.run(given), self._file.claimed, self._file.places.get("claimed", {}))


@guarded
def load(
    target: str | Path | None = None, *, text: str | None = None, tables: Mapping[str, str | Path] | None = None
) -> Script:
    """A library id or the path of a `.rc` file.

    `text` stands for the file's content; without a target, such a script can reach only the library.
    `tables` puts the user's own CSV files in the place of the tables so named.
    """
    if target is None and text is None:
        raise TypeError("load() needs a target or a text")
    path = None if target is None else script_path(target)
    return Script(load_program(path, text, {name: Path(file) for name, file in (tables or {}).items()}))


@guarded
def load_case(target: str | Path, *, tables: Mapping[str, str | Path] | None = None) -> Case:
    """A `.toml` case file; or a script, as a case with no inputs yet."""
    path = Path(target)
    if path.suffix.lower() != ".toml":
        script = load(target, tables=tables)
        return Case(script, CaseFile(script.id))
    file = read_case(path)
    own = {name: path.parent / table.replace("\\", "/") for name, table in file.tables.items()}
    return Case(load(script_path(file.script, path.parent), tables={**own, **(tables or {})}), file)
