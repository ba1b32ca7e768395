"""Turns a parser's complaint into a message that names the likely slip."""

import re
from collections.abc import Collection

from rcdsl.errors import Error, Source, Span, did_you_mean, refuse
from rcdsl.text import NO_TEXT, Text, joined, shortened

STATEMENT_WORDS = (
    "given", "compute", "check", "require", "if", "function", "table", "use", "run", "draw",
    "title", "code", "section", "note", "unchecked",
)  # fmt: skip
_RESERVED = re.compile(
    r"given|compute|check|require|function|use|run|select|if|then|elif|else|end|and|or|not|true|false"
)
_WANTED = {
    "NUMBER": Text("a value", "значение"),
    "TYPE_WORD": Text("a unit or type", "единица или тип"),
    "SCRIPT_ID": Text("a script id", "имя сценария"),
    "NAME": Text("a name", "имя"),
    "_THEN": Text("`then`"),
    "RPAR": Text("`)`"),
    "RSQB": Text("`]`"),
    "EQUAL": Text("`=`"),
    "COLON": Text("`:`"),
    "_END": Text("`end`"),
    "_ELSE": Text("`else`"),
    "_FROM": Text("`from`"),
    "_IN": Text("`in`"),
    "LPAR": Text("`(`"),
    "STRING": Text("text in double quotes", "текст в двойных кавычках"),
}
_FOREIGN = {
    "**": Text("A power is written `^`.", "Степень пишется знаком `^`."),
    "&&": Text("Write `and`.", "Пишите `and`."),
    "||": Text("Write `or`.", "Пишите `or`."),
    "//": Text("A comment starts with `#`.", "Комментарий начинается с `#`."),
    "<>": Text("Write `!=`.", "Пишите `!=`."),
    "=<": Text("Write `<=`.", "Пишите `<=`."),
    "=>": Text("Write `>=`.", "Пишите `>=`."),
}
_MULTIPLY = Text("There is no implicit multiplication: write `*`.", "Знак умножения `*` опускать нельзя.")


def decimal_comma(source: Source, at: int) -> Error | None:
    before = re.search(r"(?<![\w.^])\d+$", source.text[max(0, at - 30) : at])
    after = re.match(r",(\d+)", source.text[at : at + 30])
    if not before or not after:
        return None
    mend = Text(
        "Write `{a}.{b}` for one number, or `{a}, {b}` for two.",
        "Пишите `{a}.{b}`, если число одно, или `{a}, {b}`, если их два.",
    )
    message = Text("a script writes decimals with a point", "в сценарии дробная часть отделяется точкой")
    span = Span(source, at - len(before[0]), at + len(after[0]))
    return refuse("script", message, mend.fill(a=before[0], b=after[1]), span)


def syntax_error(source: Source, at: int, accepted: Collection[str]) -> Error:
    """`at` is where reading stopped, and `accepted` the terminals that could have stood there."""
    if problem := decimal_comma(source, at):
        return problem
    match = re.compile(r'\w+|"[^"\n]*"|\S').match(source.text, at)
    if match is None:
        end = len(source.text.rstrip())
        message = Text("the script ends too early", "сценарий обрывается")
        return refuse("script", message, _wanted(accepted), Span(source, end, end))
    found = shortened(match[0]) if match[0].isprintable() else f"U+{ord(match[0][0]):04X}"
    message = Text("`{found}` cannot stand here", "`{found}` здесь недопустимо").fill(found=found)
    return refuse("script", message, _mend(source, at, match[0], accepted), Span(source, at, match.end()))


def _mend(source: Source, at: int, found: str, accepted: Collection[str]) -> Text:
    text = source.text
    starts_line = not text[text.rfind("\n", 0, at) + 1 : at].strip()
    is_word = found[0].isalnum() or found[0] == "_"
    if hint := _FOREIGN.get(text[at : at + 2]) or _FOREIGN.get(text[max(0, at - 1) : at + 1]):
        return hint
    if found == '"':
        return Text("Close the quotes on the same line.", "Закройте кавычки в той же строке.")
    if found in "'“”«»„‘’":
        return Text('Text stands in straight double quotes: "like this".', 'Текст пишется в прямых кавычках: "так".')
    if found == "=" and "COMPARE" in accepted:
        return Text("To compare, write `==`.", "Для сравнения пишите `==`.")
    if _RESERVED.fullmatch(found):
        if "NAME" in accepted and "NUMBER" not in accepted:
            return Text("It is a keyword; choose another name.", "Это ключевое слово; выберите другое имя.")
        if found in ("end", "else", "elif") and "COMPUTE" in accepted:
            return Text("No `if` is open here.", "Здесь нет открытого `if`.")
    elif is_word and "COMPUTE" in accepted and (starts_line or "STAR" not in accepted):
        if re.compile(r"\s*(:[^=\n]*)?=").match(text, at + len(found)):
            return Text("Start the step with `compute`.", "Начните шаг со слова `compute`.")
        words = Text("A statement starts with one of: {w}.", "Оператор начинается с одного из слов: {w}.")
        return did_you_mean(found, STATEMENT_WORDS) or words.fill(w=", ".join(STATEMENT_WORDS))
    elif "STAR" in accepted and (is_word or found == "(") and not starts_line:
        return _MULTIPLY
    elif found in "*/^" and "EQUAL" in accepted:
        return Text("A unit has no spaces inside it: `kN*m`.", "Внутри единицы не бывает пробелов: `кН*м`.")
    return _wanted(accepted)


def _wanted(accepted: Collection[str]) -> Text:
    if "COMPUTE" in accepted:
        return (
            Text("An `if` is not closed with `end`.", "`if` не закрыт словом `end`.") if "_END" in accepted else NO_TEXT
        )
    wanted = [text for terminal, text in _WANTED.items() if terminal in accepted]
    if "NUMBER" in accepted or "TYPE_WORD" in accepted:
        wanted = wanted[:1]
    elif "STAR" in accepted:
        wanted = [text for text in wanted if text.en not in ("`(`", "`in`")]
    return Text("Expected {w}.", "Ожидалось: {w}.").fill(w=joined(" / ", wanted)) if wanted else NO_TEXT
