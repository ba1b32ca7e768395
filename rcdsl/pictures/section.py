"""A rectangular or tee section to scale, with its bars, compression zone and dimensions."""

import math
from collections.abc import Mapping
from typing import Any

from rcdsl.errors import refuse
from rcdsl.inputs.measures import Bars
from rcdsl.pictures.sketch import INK, Disc, Label, Path, Point, Sketch
from rcdsl.quantities.numbers import number_text
from rcdsl.text import Lang, Text

_PAGE, _TALLEST = 165.0, 56.0  # on paper
_TOP, _BOTTOM = 11.0, 16.0
_LABELS, _DIMENSIONS = 40.0, 24.0  # the room that each needs beside the concrete
_WIDE_FLANGE = 3  # times the web: the labels of the bars then fit under it
_MOST_BARS = 60
_CONCRETE, _COMPRESSED = "#f4f4f4", "#bcd3ea"


class _Drawing:
    """Places are given on the section: x from its axis, y down from the compression face."""

    def __init__(self, b: float, bf: float, h: float, lang: Lang) -> None:
        self.margin = _DIMENSIONS if bf > _WIDE_FLANGE * b else _LABELS
        self.scale, self.lang, self.half = min((_PAGE - 2 * self.margin) / bf, _TALLEST / h), lang, bf / 2
        self.is_wide = (bf - b) / 2 * self.scale >= _LABELS - _DIMENSIONS
        self.margin = self.margin if self.is_wide else _LABELS
        self.sketch = Sketch(bf * self.scale + 2 * self.margin, _TOP + h * self.scale + _BOTTOM)
        self.beside = b / 2 if self.is_wide else bf / 2  # the face from which the labels of the bars stand off
        self.add = self.sketch.shapes.append

    def at(self, x: float, y: float) -> Point:
        return self.margin + (x + self.half) * self.scale, _TOP + y * self.scale

    def number(self, value: float) -> str:
        return number_text(value, lang=self.lang)

    def _ticks(self, *points: Point) -> None:
        self.add(Path(list(points)))
        for x, y in points:
            self.add(Path([(x - 0.8, y + 0.8), (x + 0.8, y - 0.8)], stroke=0.35))

    def across(self, size: float, y: float, away: float) -> None:
        """A width, measured `away` from the face at y."""
        (left, face), (right, _) = self.at(-size / 2, y), self.at(size / 2, y)
        for x in (left, right):
            self.add(Path([(x, face), (x, face + away + math.copysign(1.2, away))]))
        self._ticks((left, face + away), (right, face + away))
        self.add(Label(((left + right) / 2, face + away - 1), self.number(size)))

    def down(self, start: Point, end: Point, away: float) -> None:
        """A depth between two places, measured `away` to the left of the first."""
        (x1, top), (x2, bottom) = self.at(*start), self.at(*end)
        line = x1 - away
        self.add(Path([(x1, top), (line - 1.2, top)]))
        self.add(Path([(x2, bottom), (line - 1.2, bottom)]))
        self._ticks((line, top), (line, bottom))
        text = self.number(end[1] - start[1])
        middle = (top + bottom) / 2
        # A figure that does not fit between its ticks stands outside the section's depth.
        if bottom - top < 1.9 * len(text) + 1:
            middle = top - len(text) - 1.2 if start[1] == 0 else bottom + len(text) + 1.2
        self.add(Label((line - 1, middle), text, turned=True))

    def call_out(self, start: Point, face: float, level: float, label: Label) -> None:
        """A leader to a shelf on the right of `face`, at `level` on paper."""
        edge = self.at(face, 0)[0]
        length = 1.85 * (len(label.text) + len(label.letter)) + 1
        self.add(Path([self.at(*start), (edge + 5, level), (min(edge + 5 + length, self.sketch.width - 1), level)]))
        self.add(label._replace(at=(edge + 6, level - 1.3), align="start"))

    def layer(self, area: float, bars: Bars, count: float, y: float, span: float, level: float, letter: str) -> None:
        """`span` lies between the outer bars. With no number of bars, the steel is a strip of the same area."""
        text = " + ".join(f"{n}Ø{self.number(d)}" for n, d in bars)
        if not bars and count >= 1:
            diameter = math.sqrt(4 * area / (math.pi * count))
            bars = ((int(count), diameter),)
            text = f"{int(count)}Ø{round(diameter)}" if abs(diameter - round(diameter)) < 0.01 * diameter else ""
        total = sum(n for n, _ in bars)
        fits = total == 1 or sum(n * d for n, d in bars) - max((d for _, d in bars), default=0) < span
        if 0 < total <= _MOST_BARS and fits:
            sizes = sorted((d for n, d in bars for _ in range(n)), reverse=True)
            if len(bars) == 2 and total % 2 and (odd := next(d for n, d in bars if n % 2)):
                sizes.append(sizes.pop(sizes.index(odd)))  # the odd one goes in the middle
            row = sizes[::2] + sizes[1::2][::-1]
            places = [span * (k / (total - 1) - 0.5) for k in range(total)] if total > 1 else [0.0]
            for x, diameter in zip(places, row, strict=True):
                self.add(Disc(self.at(x, y), max(diameter / 2 * self.scale, 0.3)))
            end = places[-1]
        else:
            thickness = min(max(area / span * self.scale, 0.5), 4.0)
            self.add(Path(self._strip(span, y, thickness), INK, 0))
            end = span / 2
        figure = f" = {self.number(area)} {Text('mm²', 'мм²').say(self.lang)}"
        named = Label((0, 0), text) if 0 < len(text) <= 20 else Label((0, 0), figure, letter=letter, subscript="s")
        self.call_out((end, y), self.beside, level, named)

    def _strip(self, span: float, y: float, thickness: float) -> list[Point]:
        (left, middle), (right, _) = self.at(-span / 2, y), self.at(span / 2, y)
        top, bottom = middle - thickness / 2, middle + thickness / 2
        return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _outline(b: float, bf: float, hf: float, depth: float) -> list[Point]:
    """Of the concrete from the top down to `depth`, closed."""
    right = [(bf / 2, 0.0), (bf / 2, min(hf, depth))] + ([(b / 2, hf), (b / 2, depth)] if depth > hf else [])
    return [*right, *((-x, y) for x, y in reversed(right)), right[0]]


def section_sketch(values: Mapping[str, Any], bars: Mapping[str, Bars], lang: Lang) -> Sketch:
    b, h, a, area = (values[name] for name in ("b", "h", "a", "As"))
    bf, hf, x = values.get("bf", b), values.get("hf", 0.0), min(values.get("x", 0.0), h)
    area_c, a_c = values.get("As_c", 0.0), values.get("a_c", a)
    bf, hf = (bf, hf) if hf and bf != b else (b, 0.0)
    if not (0 < b <= bf and 0 <= hf <= h and 0 < a < h and area >= 0 and (area_c <= 0 or 0 < a_c < h)):
        raise refuse("input", Text("these sizes make no section", "такие размеры не образуют сечения"))
    drawing = _Drawing(b, bf, h, lang)

    def half_width(y: float) -> float:
        return float(bf if y <= hf else b) / 2

    def concrete(depth: float, fill: str, stroke: float) -> None:
        drawing.add(Path([drawing.at(*point) for point in _outline(b, bf, hf, depth)], fill, stroke))

    concrete(h, _CONCRETE, 0)
    bottom, level = drawing.at(0, h)[1], _TOP - 1.5
    if x > 0:
        concrete(x, _COMPRESSED, 0)
        drawing.add(Path([drawing.at(-half_width(x), x), drawing.at(half_width(x), x)], stroke=0.25, dashed=True))
        level = max(drawing.at(0, x)[1], _TOP + 5 * (not drawing.is_wide))
        drawing.call_out((half_width(x), x), bf / 2, level, Label((0, 0), f" = {drawing.number(x)}", letter="x"))
    concrete(h, "none", 0.45)
    if area > 0:
        span, shelf = b - 2 * min(a, b / 5), max(bottom + 1, level + 6)
        drawing.layer(area, bars.get("As", ()), values.get("n", 0), h - a, span, shelf, "A")
    if area_c > 0:
        span, under = b - 2 * min(a_c, b / 5), drawing.at(0, hf)[1] + 7
        shelf = under if drawing.is_wide and under < bottom - 4 and x <= hf else _TOP - (0.5 if hf else 1.5)
        drawing.layer(area_c, bars.get("As_c", ()), values.get("n_c", 0), a_c, span, shelf, "A′")
    drawing.across(b, h, 8)
    drawing.down((-bf / 2, 0), (-b / 2, h), 14)
    drawing.down((-b / 2, h - a), (-b / 2, h), 7)
    if hf:
        drawing.across(bf, 0, -5)
        drawing.down((-bf / 2, 0), (-bf / 2, hf), 7)
    elif area_c > 0:
        drawing.down((-b / 2, 0), (-b / 2, a_c), 7)
    note = Text("Dimensions in mm", "Размеры в мм").say(lang)
    if x > 0:  # over a support, that is upside down
        note += Text("; compression face up", "; сжатая грань вверху").say(lang)
    drawing.add(Label((drawing.at(0, 0)[0], drawing.sketch.height - 1.5), note))
    return drawing.sketch
