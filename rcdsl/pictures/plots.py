"""Envelopes of moments and shears, and the N-M diagram."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from rcdsl.document.blocks import Image, ImageFormat
from rcdsl.errors import refuse
from rcdsl.pictures.canvas import canvas, image_of
from rcdsl.pictures.sketch import INK
from rcdsl.quantities.numbers import number_text
from rcdsl.text import Lang, Text

_M, _KN, _KNM = 1e3, 1e3, 1e6
_LINE, _FILL, _LOAD = "#1f4e8c", "#bcd3ea", "#b3261e"
_MOMENT, _SHEAR, _FORCE = (
    Text(f"${s}$, kN{en}", f"${s}$, кН{ru}") for s, en, ru in (("M", "·m", "·м"), ("Q", "", ""), ("N", "", ""))
)
_SMALLEST_LABELLED = 0.02  # of the greatest ordinate
_MOST_LABELS = 40


def _number(value: float, lang: Lang) -> str:
    return number_text(value, lang=lang).replace("-", "−")


def _same_length(*lists: Sequence[float]) -> None:
    if len({len(items) for items in lists}) > 1 or len(lists[0]) < 2:
        message = Text("its lists must be of one length, at least 2", "списки должны быть одной длины, не менее 2")
        raise refuse("input", message)


def _tick_numbers(axes: Axes, lang: Lang) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: _number(round(value, 9), lang)))


def peaks(values: Sequence[float]) -> list[int]:
    """The places of the positive local maxima; of a level stretch, its middle."""
    levels = [list(places) for _, places in groupby(range(len(values)), lambda k: float(f"{values[k]:.9g}"))]
    heights = [0.0, *(values[places[0]] for places in levels), 0.0]
    return [
        places[(len(places) - 1) // 2]
        for k, places in enumerate(levels)
        if heights[k + 1] > max(heights[k], heights[k + 2], 0)
    ]


def envelope(axes: Axes, kind: str, values: dict[str, Any], lang: Lang) -> None:
    is_moment = kind == "moments"
    x = [place / _M for place in values["x"]]
    upper, lower = (
        [v / (_KNM if is_moment else _KN) for v in values.get(k, values["upper"])] for k in ("upper", "lower")
    )
    _same_length(x, upper, lower)
    if x[0] >= x[-1] or any(b < a - 1e-9 * (x[-1] - x[0]) for a, b in pairwise(x)):
        raise refuse("input", Text("`x` must rise", "`x` должно возрастать"))
    for curve in (upper, lower):
        axes.fill([x[0], *x, x[-1]], [0, *curve, 0], color=_FILL, linewidth=0)
    for curve in (upper, lower):
        axes.plot([x[0], *x, x[-1]], [0, *curve, 0], color=_LINE, linewidth=1.1)
    axes.plot([x[0], x[-1]], [0, 0], color=INK, linewidth=1.4)
    supports = [place / _M for place in values.get("supports", ())]
    if supports:
        axes.plot(supports, [0] * len(supports), linestyle="", marker=6, markersize=7, color=INK)
        axes.set_xticks(supports)
        axes.grid(axis="x", linewidth=0.4, linestyle=":")
    top, bottom = max(0, *upper, *lower), min(0, *upper, *lower)
    height = top - bottom or 1.0
    for sign, curve in ((1, list(map(max, upper, lower))), (-1, list(map(min, upper, lower)))):
        labelled: list[float] = []
        for k in sorted(peaks([sign * v for v in curve]), key=lambda k: -abs(curve[k]))[:_MOST_LABELS]:
            if abs(curve[k]) >= _SMALLEST_LABELLED * height and all(
                abs(x[k] - at) > (x[-1] - x[0]) / 15 for at in labelled
            ):
                labelled.append(x[k])
                is_above = (sign > 0) != is_moment
                axes.annotate(
                    _number(curve[k], lang),
                    (x[k], curve[k]),
                    (0, 3 if is_above else -4),
                    textcoords="offset points",
                    ha="center",
                    bbox={"facecolor": "white", "linewidth": 0, "pad": 0.3, "alpha": 0.85},
                    va="bottom" if is_above else "top",
                )
    limits = bottom - 0.15 * height, top + 0.15 * height
    axes.set_ylim(*(limits[::-1] if is_moment else limits))  # a sagging moment stretches the bottom
    axes.set_yticks([])
    axes.set_ylabel((_MOMENT if is_moment else _SHEAR).say(lang))
    axes.set_xlabel(Text("$x$, m", "$x$, м").say(lang), labelpad=1)
    for side in ("left", "top", "right"):
        axes.spines[side].set_visible(False)
    _tick_numbers(axes, lang)


def interaction(axes: Axes, values: dict[str, Any], lang: Lang) -> None:
    moments, forces = [m / _KNM for m in values["M"]], [n / _KN for n in values["N"]]
    _same_length(moments, forces)
    load = values["M_load"] / _KNM, values["N_load"] / _KN
    axes.fill([0, *moments, 0], [forces[0], *forces, forces[-1]], color=_FILL, linewidth=0, alpha=0.6)
    axes.plot(moments, forces, color=_LINE, linewidth=1.4, label=Text("Capacity", "Несущая способность").say(lang))
    point = Text("Load: $M$ = {m} kN·m, $N$ = {n} kN", "Усилия: $M$ = {m} кН·м; $N$ = {n} кН")
    words = point.fill(m=_number(load[0], lang), n=_number(load[1], lang)).say(lang)
    axes.plot(*load, linestyle="", marker="o", color=_LOAD, label=words)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.axvline(0, color=INK, linewidth=0.6)
    axes.set_xlabel(_MOMENT.say(lang))
    axes.set_ylabel(Text("{n} (compression +)", "{n} (сжатие +)").fill(n=_FORCE).say(lang))
    axes.grid(linewidth=0.4, linestyle=":")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, borderaxespad=0.1, labelspacing=0.2)
    _tick_numbers(axes, lang)


@lru_cache(maxsize=32)
def plot(kind: str, values: tuple[tuple[str, Any], ...], lang: Lang, format: ImageFormat) -> Image:
    if kind == "interaction":
        with canvas(120, 95) as figure:
            interaction(figure.add_axes((0.16, 0.12, 0.8, 0.75)), dict(values), lang)
            return image_of(figure, format)
    with canvas(165, 62) as figure:
        envelope(figure.add_axes((0.04, 0.17, 0.95, 0.81)), kind, dict(values), lang)
        return image_of(figure, format)
