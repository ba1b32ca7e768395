"""matplotlib, set up so that the same figures always give the same bytes."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path as Outline

from rcdsl.document.blocks import Image, ImageFormat
from rcdsl.pictures.sketch import INK, LETTER_HEIGHT, Disc, Path, Sketch

_MM_IN_AN_INCH, _POINTS_IN_A_MM = 25.4, 72 / 25.4
_DOTS_AN_INCH = 250
_SETTINGS = {"font.family": "STIXGeneral", "mathtext.fontset": "stix", "font.size": 10, "svg.hashsalt": "rcdsl"}
_LOCK = threading.Lock()  # matplotlib's settings are global


@contextmanager
def canvas(width: float, height: float) -> Iterator[Figure]:
    """The size is in mm. A user's own matplotlibrc has no effect, and is back in force afterwards."""
    with _LOCK, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)  # type: ignore[arg-type, unused-ignore]
        yield Figure(figsize=(width / _MM_IN_AN_INCH, height / _MM_IN_AN_INCH))


def image_of(figure: Figure, format: ImageFormat) -> Image:
    file = io.BytesIO()
    unstamped = dict.fromkeys(("Date", "Creator", "Format", "Type") if format == "svg" else ("Software",))
    figure.savefig(file, format=format, dpi=_DOTS_AN_INCH, metadata=unstamped)
    data = file.getvalue()
    return Image(data[data.index(b"<svg") :] if format == "svg" else data, figure.get_figwidth() * _MM_IN_AN_INCH)


def sketch_png(sketch: Sketch) -> Image:
    with canvas(sketch.width, sketch.height) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, sketch.width), ylim=(sketch.height, 0))
        axes.set_axis_off()
        for shape in sketch.shapes:
            if isinstance(shape, Disc):
                axes.add_patch(Circle(shape.centre, shape.radius, facecolor=INK, linewidth=0))
            elif isinstance(shape, Path):
                line, dashes = shape.stroke * _POINTS_IN_A_MM, "--" if shape.dashed else "-"
                axes.add_patch(PathPatch(Outline(shape.points), fc=shape.fill, ec=INK, lw=line, ls=dashes))
            else:
                letter = shape.letter.replace("′", "'") + (f"_{shape.subscript}" if shape.subscript else "")
                axes.text(
                    *shape.at,
                    (f"${letter}$" if letter else "") + shape.text,
                    size=LETTER_HEIGHT * _POINTS_IN_A_MM,
                    ha={"start": "left", "middle": "center", "end": "right"}[shape.align],
                    rotation=90 * shape.turned,
                    rotation_mode="anchor",
                )
        return image_of(figure, "png")
