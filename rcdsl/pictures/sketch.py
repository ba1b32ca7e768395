"""A drawing as plain shapes, in millimetres of paper with y downwards. It becomes SVG with no library."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rcdsl.document.blocks import Image

Point = tuple[float, float]
LETTER_HEIGHT = 3.6
INK = "#111111"


class Path(NamedTuple):
    points: list[Point]
    fill: str = "none"
    stroke: float = 0.18
    dashed: bool = False


class Disc(NamedTuple):
    centre: Point
    radius: float


class Label(NamedTuple):
    """`at` is on the baseline. The text is ours or a number, never a user's."""

    at: Point
    text: str
    align: Literal["start", "middle", "end"] = "middle"
    turned: bool = False  # it reads upwards
    letter: str = ""  # a symbol before the text, with its index
    subscript: str = ""


@dataclass(eq=False, repr=False)
class Sketch:
    width: float
    height: float
    shapes: list[Path | Disc | Label] = field(default_factory=list)

    def svg(self) -> Image:
        size = (
            f'width="{self.width:.1f}mm" height="{self.height:.1f}mm" viewBox="0 0 {self.width:.1f} {self.height:.1f}"'
        )
        font = (
            f'font-family="Times New Roman, Liberation Serif, New Computer Modern, serif" font-size="{LETTER_HEIGHT}"'
        )
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
            '<rect width="100%" height="100%" fill="#fff"/>',
            *map(_element, self.shapes),
            "</svg>\n",
        ]
        return Image("\n".join(lines).encode(), self.width)


def _element(shape: Path | Disc | Label) -> str:
    if isinstance(shape, Disc):
        return f'<circle cx="{shape.centre[0]:.2f}" cy="{shape.centre[1]:.2f}" r="{shape.radius:.2f}" fill="{INK}"/>'
    if isinstance(shape, Path):
        points = " ".join(f"{x:.2f},{y:.2f}" for x, y in shape.points)
        stroke = f' stroke="{INK}" stroke-width="{shape.stroke}" stroke-linecap="square"' if shape.stroke else ""
        dashes = ' stroke-dasharray="1.6 1.1"' if shape.dashed else ""
        return f'<polyline points="{points}" fill="{shape.fill}"{stroke}{dashes}/>'
    place = f"translate({shape.at[0]:.2f} {shape.at[1]:.2f}){' rotate(-90)' * shape.turned}"
    text = shape.text
    if shape.subscript:
        low = f'<tspan dy="0.8" font-size="2.6" font-style="italic">{shape.subscript}</tspan>'
        text = f'{low}<tspan dy="-0.8">{text}</tspan>'
    letter = f'<tspan font-style="italic">{shape.letter[0]}</tspan>{shape.letter[1:]}' if shape.letter else ""
    return f'<text transform="{place}" text-anchor="{shape.align}" fill="{INK}">{letter}{text}</text>'
