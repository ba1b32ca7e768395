"""The pictures of `draw`. All figures are in base units."""

from collections.abc import Mapping
from typing import Any

from rcdsl.document.blocks import Image, ImageFormat
from rcdsl.inputs.measures import Bars
from rcdsl.text import Lang


def picture(kind: str, values: Mapping[str, Any], bars: Mapping[str, Bars], lang: Lang, format: ImageFormat) -> Image:
    """`bars` holds the arguments that were typed as bars. Raises Error if the values make no picture."""
    if kind == "section":
        from rcdsl.pictures.section import section_sketch

        sketch = section_sketch(values, bars, lang)
        if format == "svg":
            return sketch.svg()
        from rcdsl.pictures.canvas import sketch_png

        return sketch_png(sketch)
    from rcdsl.pictures.plots import plot

    frozen = tuple((name, tuple(value) if isinstance(value, list) else value) for name, value in values.items())
    return plot(kind, frozen, lang, format)
