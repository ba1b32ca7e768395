"""Builds the syntax tree from Lark's reductions: one method for each rule of the grammar."""

import re
from itertools import pairwise
from typing import Any

from lark import Token, Transformer, v_args

from rcdsl import limits
from rcdsl.errors import Source, Span, refuse
from rcdsl.syntax import tree
from rcdsl.syntax.messages import decimal_comma
from rcdsl.syntax.tree import Node, Word
from rcdsl.text import NO_TEXT, Text

_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*"}
Remark = tuple[Token, str, Any]
Arguments = tuple[tuple[tree.Argument, ...], bool, Token]
Loops = tuple[tuple[Word, Node], ...]


def _unquoted(token: str) -> str:
    text = re.sub(r'\\(["\\])', r"\1", token[1:-1])
    return "".join(c if c.isprintable() or c == "\xa0" else " " for c in text)


@v_args(inline=True)
class TreeBuilder(Transformer[Token, Any]):
    file = Source("", "")

    def _span(self, first: Token | Node, last: Token | Node | None = None) -> Span:
        last = first if last is None else last
        start = first.span.start if isinstance(first, Node) else first.start_pos
        end = last.span.end if isinstance(last, Node) else last.end_pos
        return Span(self.file, start or 0, end or 0)

    def _word(self, token: Token) -> Word:
        return Word(_SIGNS.get(token, str(token)), self._span(token))

    def _node(self, kind: str, span: Span, text: str = "", args: tuple[Node, ...] = (), **more: Any) -> Node:
        depth = 1 + max((arg.depth for arg in args), default=0)
        if depth > limits.NESTING:
            message = Text("a formula nests more than {n} levels deep", "вложенность формулы больше {n} уровней")
            mend = Text("Split it into steps.", "Разбейте её на шаги.")
            raise refuse("limit", message.fill(n=limits.NESTING), mend, span)
        return Node(kind, span, text, args, depth=depth, **more)

    def start(self, block: list[tree.Statement]) -> list[tree.Statement]:
        return block

    def block(self, *statements: tree.Statement) -> list[tree.Statement]:
        return [*statements]

    def given(
        self,
        _: Token,
        name: Token,
        type_name: tree.TypeName,
        optional: Token | None,
        default: Node | None,
        limit: tuple[Node, Text] | None,
        remarks: tree.Remarks,
    ) -> tree.Given:
        condition, otherwise = limit or (None, NO_TEXT)
        return tree.Given(self._word(name), type_name, bool(optional), default, condition, otherwise, remarks)

    def limit(self, condition: Node, otherwise: Text | None) -> tuple[Node, Text]:
        return condition, otherwise or NO_TEXT

    def compute(self, _: Token, name: Token, *rest: Any) -> tree.Compute:
        return tree.Compute(self._word(name), *rest)

    def check(self, _: Token, name: Token, condition: Node, remarks: tree.Remarks) -> tree.Check:
        return tree.Check(self._word(name), condition, remarks)

    def require(self, _: Token, condition: Node, remarks: tree.Remarks) -> tree.Require:
        return tree.Require(condition, remarks)

    def branch(self, keyword: Token, *parts: Any) -> tree.Branch:
        return tree.Branch(self._span(keyword), parts[:-1:2], (*parts[1::2], parts[-1] or []))

    def function(self, _: Token, name: Token, *rest: Any) -> tree.Function:
        return tree.Function(self._word(name), *rest)

    def parameter(self, name: Token, type_name: tree.TypeName) -> tuple[Word, tree.TypeName]:
        return self._word(name), type_name

    def table(self, _: Token, name: Token, files: tuple[Token, ...], remarks: tree.Remarks) -> tree.Table:
        return tree.Table(self._word(name), tuple(Word(_unquoted(f), self._span(f)) for f in files), remarks)

    def use(self, _: Token, script: Token) -> tree.Use:
        return tree.Use(self._word(script))

    def merge(self, call: tree.Call) -> tree.Merge:
        return tree.Merge(call)

    def prose(self, keyword: Token, remarks: tree.Remarks) -> tree.Prose:
        if not remarks.description:
            message = Text("`{k}` needs its text in double quotes", "после `{k}` нужен текст в двойных кавычках")
            raise refuse("script", message.fill(k=keyword), span=self._span(keyword))
        return tree.Prose(self._word(keyword), remarks)

    def draw(self, _: Token, kind: Token, arguments: Arguments, remarks: tree.Remarks) -> tree.Draw:
        return tree.Draw(self._word(kind), arguments[0], remarks)

    def call(self, _: Token, script: Token, arguments: Arguments | None) -> tree.Call:
        return tree.Call(self._word(script), *(arguments[:2] if arguments else ((), False)))

    def arguments(self, *parts: Any) -> Arguments:
        return tuple(part for part in parts[1:-1] if part), None in parts, parts[-1]

    def argument(self, name: Token, value: Node | None) -> tree.Argument:
        return tree.Argument(self._word(name), value or self.name(name))

    def shared(self, _: Token) -> None:
        return None

    def named_type(self, word: Token) -> tree.TypeName:
        return tree.TypeName(self._span(word), str(word))

    def choice_type(self, *options: tuple[Token, Text]) -> tree.TypeName:
        return tree.TypeName(self._span(options[0][0], options[-1][0]), options=tuple(text for _, text in options))

    def list_type(self, opening: Token, item: tree.TypeName, closing: Token) -> tree.TypeName:
        return tree.TypeName(self._span(opening, closing), item=item)

    def option(self, text: tuple[Token, Text]) -> tuple[Token, Text]:
        return text

    def text(self, english: Token, _: Token | None, russian: Token | None) -> tuple[Token, Text]:
        return english, Text(_unquoted(english), _unquoted(russian or '""'))

    def otherwise(self, text: tuple[Token, Text]) -> Text:
        return text[1]

    def remarks(self, *remarks: Remark) -> tree.Remarks:
        found: dict[str, Any] = {}
        for token, field, value in remarks:
            if field in found:
                message = Text("this statement already has such a remark", "у оператора уже есть такое пояснение")
                mend = Text(
                    'A statement takes one description, one `ru "..."` and one `ref "..."`.',
                    'У оператора одно описание, одно `ru "..."` и одно `ref "..."`.',
                )
                raise refuse("script", message, mend, self._span(token))
            found[field] = value
        return tree.Remarks(Text(found.pop("en", ""), found.pop("ru", "")), **found)

    def description(self, text: Token) -> Remark:
        return text, "en", _unquoted(text)

    def tagged(self, tag: Token, text: Token) -> Remark:
        return tag, str(tag), _unquoted(text)

    def detailing(self, tag: Token) -> Remark:
        return tag, "detailing", True

    def unconfirmed(self, tag: Token, text: tuple[Token, Text] | None) -> Remark:
        return tag, "unconfirmed", text[1] if text else NO_TEXT

    def select(
        self, keyword: Token, loops: Loops, condition: Node | None, keys: tuple[Node, ...] | None, why: Text | None
    ) -> Node:
        words, sources = zip(*loops, strict=True)
        span = self._span(keyword, keys[-1] if keys else condition or sources[-1])
        args = (*sources, condition or Node("boolean", span, "true"), *(keys or ()))
        return self._node("select", span, "", args, words=words, otherwise=why or NO_TEXT)

    def comprehension(self, opening: Token, item: Node, loops: Loops, condition: Node | None, closing: Token) -> Node:
        words, sources = zip(*loops, strict=True)
        span = self._span(opening, closing)
        args = (*sources, condition or Node("boolean", span, "true"), item)
        return self._node("comprehension", span, "", args, words=words)

    def loop(self, name: Token, source: Node) -> tuple[Word, Node]:
        return self._word(name), source

    def conditional(self, keyword: Token, *args: Node) -> Node:
        return self._node("conditional", self._span(keyword, args[-1]), "", args)

    def disjunction(self, *args: Node) -> Node:
        return self._node("logic", self._span(args[0], args[-1]), "or", args)

    def conjunction(self, *args: Node) -> Node:
        return self._node("logic", self._span(args[0], args[-1]), "and", args)

    def prefix(self, sign: Token, operand: Node) -> Node:
        return self._node("prefix", self._span(sign, operand), self._word(sign).text, (operand,))

    def comparison(self, *parts: Any) -> Node:
        signs = tuple(map(self._word, parts[1::2]))
        return self._node("comparison", self._span(parts[0], parts[-1]), "", parts[::2], words=signs)

    def within(self, value: Node, options: Node) -> Node:
        return self._node("within", self._span(value, options), "", (value, options))

    def arithmetic(self, left: Node, sign: Token, right: Node) -> Node:
        word = self._word(sign)
        return self._node("arithmetic", self._span(left, right), word.text, (left, right), words=(word,))

    def number(self, token: Token) -> Node:
        return Node("number", self._span(token), str(token))

    def string(self, token: Token) -> Node:
        return Node("string", self._span(token), _unquoted(token))

    def boolean(self, token: Token) -> Node:
        return Node("boolean", self._span(token), str(token))

    def name(self, token: Token) -> Node:
        return Node("name", self._span(token), str(token))

    def apply(self, name: Token, _: Token, args: tuple[Node, ...], closing: Token) -> Node:
        return self._node("apply", self._span(name, closing), str(name), args, words=(self._word(name),))

    def field(self, owner: Node, field: Token) -> Node:
        return self._node("field", self._span(owner, field), field[1:], (owner,), words=(self._word(field),))

    def index(self, owner: Node, _: Token, place: Node, closing: Token) -> Node:
        return self._node("index", self._span(owner, closing), "", (owner, place))

    def group(self, opening: Token, inner: Node, closing: Token) -> Node:
        inner.span = self._span(opening, closing)
        return inner

    def passes(self, keyword: Token, script: Token, arguments: Arguments) -> Node:
        call = self.call(keyword, script, arguments)
        args = tuple(argument.value for argument in call.arguments)
        return self._node("passes", self._span(keyword, arguments[2]), "", args, call=call)

    def items(self, *items: Node) -> tuple[Node, ...]:
        """`min(x, 0,9)` and `[0,5 m]` would parse, but hardly mean what they say."""
        commas = [(left.span.end, right) for left, right in pairwise(items)]
        spaced = any(right.span.start > at + 1 for at, right in commas)
        for at, right in commas:
            has_unit = right.kind == "number" and not re.fullmatch(r"[-+.\deE]+", right.text)
            if (spaced or has_unit) and (problem := decimal_comma(self.file, at)):
                raise problem
        return items

    def several(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    def bracketed(self, opening: Token, items: tuple[Node, ...], closing: Token) -> Node:
        return self._node("list", self._span(opening, closing), "", items)
