"""Hard formulas and awkward text, for every writer."""

import rcdsl
from rcdsl.inputs.case_file import About, CaseFile
from rcdsl.script import Case

GIVENS = "given a: number = 1.5 given b: number = 2.25 given n: number = -3 given t: number = 0.00002\n"
_LONG_SUM = " + ".join(f"{k}.125 * a / (b + {k})" for k in range(1, 13))
FORMULAS = [
    "2 * (3 + a)",
    "2 - (3 - a)",
    "-(a + b)",
    "a^(1 + b^2)",
    "(a^b)^2",
    "a - n",
    "n^2",
    "-a^2",
    "t^2 * 3",
    "1 / t",
    "(a / b)^3",
    "a / (b / n)",
    "a / b / n",
    "a / b * n",
    "sqrt(a + sqrt(b)) / (1 + 1 / (1 + 1 / a))",
    "sqrt(a)^3",
    "abs(n - a) * 2",
    "max(a, n, min(b, 0.5))",
    _LONG_SUM,
    f"a * ({_LONG_SUM})",
    f"({_LONG_SUM}) / ({_LONG_SUM} - n) * b",
    f"a / ({' * '.join(['b', 'a'] * 12)}) * b",
    f"sqrt({_LONG_SUM}) - ({_LONG_SUM})^2",
    f"max({_LONG_SUM}, a - ({_LONG_SUM}))",
    f"min(0, -({_LONG_SUM}))",
]

TEXTS = [
    "<script>alert(1)</script> &amp; <b>x</b>",
    "*stars* _under_ `ticks` [a](b) # | ~x~",
    "$x^2$ #panic(1) @ref <label> ] ) // no /* no */",
    "{{ 7 * 7 }} {% raw %} {# c #}",
    "= Heading + - 1. A′ σ_сж 'q' 100%",
]

AWKWARD = "\n".join(
    [
        f'title "{TEXTS[0]}"',
        'given σ_сж: MPa = 12.5 MPa "Греческая буква, русский индекс"',
        """given As_c: mm^2 = 226 mm^2 "Primes" symbol "A''_s,in" """,
        'given lam: number = 2 "A bar" symbol "λ̄_sup"',
        "given spans: [m] = [6 m, 5 m, 4 m, 3 m, 2 m, 1 m, 7 m]",
        "compute root: mm = sqrt(As_c) * floor(lam / 0.3) * ceil(lam / 0.3)",
        "compute odd = sqrt(σ_сж) / 2 m",
        "compute q: kN/m = σ_сж * 1 mm * 50 %",
        "compute M: [kN*m] = [if l > 3 m then q * l^2 / 8 else 0 for l in spans]",
        *(
            f'section "{text}" note "{text}" ref "{text}" unchecked "{text}"\n'
            f'given word{k}: text = "{text}" "{text}"\n'
            f'given value{k}: number = 2 "{text}"\n'
            f'compute x{k} = if word{k} == "x" then 0 else value{k} / 3 "{text}" ref "{text}" symbol "{text}"\n'
            f'check c{k}: x{k} <= 1 "{text}"\n'
            f'draw section(b = 1 m, h = 1 m, a = 50 mm, As = As_c) "{text}"'
            for k, text in enumerate(TEXTS)
        ),
    ]
)
QUOTED = 'a "quoted" back\\slash\\", \x0b\x00 end'


def awkward():
    about = About(project=QUOTED, member=TEXTS[2], author=TEXTS[3], checker="Ы" * 150)
    return Case(rcdsl.load(text=AWKWARD), CaseFile("corpus", about, {"word0": '"a" \\ {b}'})).run()


def formulas():
    return rcdsl.load(text=GIVENS + "\n".join(f"compute y{k} = {text}" for k, text in enumerate(FORMULAS))).run()
