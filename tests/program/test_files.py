"""`use`, `run` and tables: scripts that span several files."""

import pytest

import rcdsl
from rcdsl.errors import Source
from rcdsl.resources import LIBRARY
from rcdsl.syntax.parser import parse
from rcdsl.syntax.stored import statements_of
from rcdsl.syntax.tree import Node


@pytest.fixture
def script(tmp_path):
    def write(main, tables=None, **others):
        for name, text in {"main": main, **others}.items():
            file = name.replace("_csv", ".csv") if name.endswith("_csv") else f"{name}.rc"
            (tmp_path / file).write_text(text, encoding="utf-8")
        return rcdsl.load(tmp_path / "main.rc", tables=tables)

    return write


def error_of(action):
    with pytest.raises(rcdsl.Error) as caught:
        action()
    return caught.value


TIE = """given N: kN where N >= 0 given A: cm^2 = 10 cm^2 given R: MPa = 200 MPa
compute sigma = N / A check strength: sigma <= R"""


def test_a_named_run_nests_values_and_checks(script):
    result = script("compute t = run tie(N = 300 kN) compute twice = 2 * t.sigma", tie=TIE).run().to_dict()
    assert result["verdict"] == "fail"
    assert result["checks"] == {"t.strength": {"passed": False, "utilization": 1.5}}
    assert [result["values"][name]["value"] for name in ("t.sigma", "t.A", "twice")] == [300, 10, 600]


def test_an_unnamed_run_joins_this_script(script):
    loaded = script("given F: kN run tie(N = 2 * F) compute half = sigma / 2", tie=TIE)
    result = loaded.run({"F": "50 kN", "A": "20 cm^2"})
    assert (result["half"].m_as("MPa"), list(result.to_dict()["checks"])) == (25, ["strength"])
    assert error_of(lambda: loaded.run({"F": "-1 kN"})).kind == "scope"
    assert error_of(lambda: loaded.run({"F": "1 kN", "N": "1 kN"})).kind == "input"


def test_use_brings_declarations_and_runs_no_step(script):
    shared = "given k: number = 3 function triple(x: number) = k * x compute y = 1 / 0 check never: 2 < 1"
    result = script("use shared use other compute y = triple(k)", shared=shared, other="use shared").run({"k": 2})
    assert (result["y"], result.verdict) == (4, "none")


def test_a_missing_argument_never_falls_back_to_the_nested_default(script):
    loaded = script("given A: cm^2 compute t = run tie(N = 1 kN, A)", tie=TIE)
    assert error_of(loaded.run).problems[0].given == "A"


@pytest.mark.parametrize(
    "call", ["compute t = run tie(N = 100 kN, R) compute used = t.R", "run tie(N = 100 kN, R) compute used = R"]
)
def test_an_optional_argument_does(script, call):
    loaded = script(f"given R: MPa optional {call}", tie=TIE)
    assert loaded.run()["used"].m_as("MPa") == 200
    assert loaded.run({"R": "50 MPa"})["used"].m_as("MPa") == 50


def test_dots_pass_shared_givens_and_rework_defaults(script):
    shared = "given grade: number = 1 given R: MPa = grade * 100 MPa given k: number = 1"
    main = "use shared given own: number = 7 compute mine = R compute t = run part(grade = 3, ...)"
    loaded = script(main, shared=shared, part="use shared given own: number = 1 compute out = own * k * R")
    assert loaded.run({"k": 2})["t.out"].m_as("MPa") == 600
    assert loaded.run({"R": "5 MPa"})["t.out"].m_as("MPa") == 5


def test_a_check_gathers_nested_checks(script):
    main = "compute a = run tie(N = 100 kN) compute b = run tie(N = 150 kN) check both: a.strength and b.strength"
    result = script(main, tie=TIE).run()
    assert (result.governing, result.utilization) == ("both", 0.75)
    assert result.to_dict()["checks"]["a.strength"]["part_of"] == "both"


def test_select_tries_candidates_in_another_script(script):
    main = "compute N = select x from range(-100 kN, 400 kN, 50 kN) where passes run tie(N = x) by -x"
    result = script(main, tie=TIE).run()
    assert (result["N"].m_as("kN"), result.verdict) == (200, "none")
    assert result.to_dict()["trace"][0]["selects"][0]["fails"] == ["strength"]


def test_a_candidate_out_of_scope_is_dropped_but_a_missing_input_is_not(script):
    main = "given A: cm^2 compute N = select x from [-5 kN, 5 kN] where passes run tie(N = x, A) by x"
    assert script(main, tie=TIE).run({"A": "1 cm^2"})["N"].m_as("kN") == 5
    assert error_of(script(main, tie=TIE).run).kind == "input"


def test_errors_inside_a_called_script_are_found_before_any_run(script):
    error = error_of(lambda: script("if false then compute t = run bad() end", bad="compute x = 1 m + 1"))
    assert error.problems[0].span.source.label == "bad.rc"


def test_an_id_resolves_beside_the_script_first(script, tmp_path):
    (tmp_path / "sp63").mkdir()
    (tmp_path / "sp63/materials.rc").write_text("function mine() = 5")
    assert script("use sp63/materials compute x = mine()").run()["x"] == 5


PLATES = "key,name_ru,t [mm],note\nP10,Л10; лист 10,10,\nP12.5,Л12,12.5,thick\n"
READ = 'table Plate = "plates.csv" given p: Plate compute t = p.t'


@pytest.mark.parametrize("key", ["P12.5", "р12,5", "л12"])
def test_keys_as_people_type_them(script, key):
    assert script(READ, plates_csv=PLATES).run({"p": key})["t"].m_as("mm") == 12.5


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16", "utf-8-sig"])
def test_a_table_as_russian_excel_saves_it(script, tmp_path, encoding):
    (tmp_path / "mine.csv").write_bytes("марка;t [см];\r\nЛ-1;1,25;\r\n;;\r\n".encode(encoding))
    loaded = script(READ, plates_csv=PLATES, tables={"Plate": tmp_path / "mine.csv"})
    assert loaded.run({"p": "Л-1"})["t"].m_as("mm") == 12.5


@pytest.mark.parametrize(
    ("table", "line"),
    [
        ("key,t [mm]\na,1\na,2", 3),
        ("key,t [mm]\na,1,5", 2),
        ("key,t [mm]\na,x", 2),
        ("key,t [furlong]\na,1", 1),
        ("key,t,t\na,1,2", 1),
    ],
)
def test_a_faulty_table_is_refused_at_its_line(script, table, line):
    span = error_of(lambda: script(READ, plates_csv=table)).problems[0].span
    assert (span.source.label, span.line) == ("plates.csv", line)


def test_an_unknown_table_cannot_be_replaced(script, tmp_path):
    assert "Plate" in str(error_of(lambda: script(READ, plates_csv=PLATES, tables={"Plates": tmp_path / "plates.csv"})))


@pytest.mark.parametrize(
    "line",
    ['table T = "../outside.csv"', 'table T = "{outside}"', 'table T = "link.csv"', "use link", 'table T = "own.txt"'],
)
def test_a_script_reads_nothing_outside_its_folder(tmp_path, line):
    home = tmp_path / "home"
    home.mkdir()
    for path, text in {"outside.csv": PLATES, "outside.rc": "given x: m", "home/own.txt": PLATES}.items():
        (tmp_path / path).write_text(text, encoding="utf-8")
    try:
        for ending in ("csv", "rc"):
            (home / f"link.{ending}").symlink_to(tmp_path / f"outside.{ending}")
    except OSError:
        pytest.skip("this account cannot make links")
    (home / "main.rc").write_text(line.format(outside=(tmp_path / "outside.csv").as_posix()))
    assert "under its own folder" in str(error_of(lambda: rcdsl.load(home / "main.rc")))


def test_scripts_nest_only_so_deep(script):
    chain = {f"s{k}": f"compute r = run s{k + 1}()" for k in range(25)} | {"s25": ""}
    assert error_of(lambda: script("compute r = run s0()", **chain)).kind == "limit"


def test_runs_that_double_at_each_level_are_refused(script):
    chain = {f"s{k}": f"compute a = run s{k + 1}() compute b = run s{k + 1}()" for k in range(18)} | {"s18": ""}
    assert error_of(script("compute r = run s0()", **chain).run).kind == "limit"


def test_a_trial_can_be_a_step(script):
    result = script("compute holds = passes run tie(N = 300 kN)", tie=TIE).run()
    assert (result["holds"], result.verdict) == (False, "none")
    assert result.report("md")


def test_a_look_up_inside_trials_follows_each_candidate(script):
    part = "given x: number given y: number = x compute k = select i from [1, 2, 3] where i >= y check c: k >= 3"
    assert script("compute x = select x from [1, 1, 2, 3] where passes run part(x)", part=part).run()["x"] == 3


def test_an_own_table_that_lacks_a_column_is_the_users_to_mend(script, tmp_path):
    (tmp_path / "mine.csv").write_text("key,T [mm]\na,1")
    error = error_of(lambda: script(READ, plates_csv=PLATES, tables={"Plate": tmp_path / "mine.csv"}))
    assert (error.kind, error.problems[0].sentence()) == (
        "input",
        "your table mine.csv has no column `t`. Add `t [mm]`.",
    )


def test_a_stated_figure_is_printed_whole_and_a_computed_one_is_not(script):
    main = "given F: kN = 100.125 kN compute G = 1 * F compute a = run tie(N = F) compute b = run tie(N = G)"
    trace = {entry.get("name"): entry for entry in script(main, tie=TIE).run().to_dict()["trace"]}
    assert [trace[name]["substitution"] for name in ("a.sigma", "b.sigma")] == [
        "100.125 kN / 10 cm^2",
        "100.1 kN / 10 cm^2",
    ]


@pytest.mark.parametrize("given", [{}, {"n": 9}])
def test_a_nested_limit_binds_a_value_that_no_formula_reads(script, given):
    loaded = script("given n: integer = 7 compute r = run low(n)", low="given n: integer where n <= 5 check c: true")
    assert error_of(lambda: loaded.run(given)).kind == "scope"
    assert list(loaded.run_many(given or {"n": [7]}).verdict) == ["error"]


def test_a_stored_syntax_tree_is_the_parsed_one():
    def plain(part):
        fields = vars(part).values() if isinstance(part, Node) else part
        return (type(part), *map(plain, fields)) if isinstance(part, Node | tuple | list) else part

    for path in LIBRARY.glob("*/*.rc"):
        source = Source(path.name, path.read_text(encoding="utf-8"), path)
        assert plain(statements_of(source)) == plain(parse(source))
