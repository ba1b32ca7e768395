"""A utilization bar in Word, as a small picture: shaded text would be as tall as its line, and vary with the font."""

import io
import struct
import zlib

from docx.document import Document as WordDocument
from docx.oxml.shape import CT_Inline
from docx.shared import Pt

from rcdsl.document.blocks import Gauge
from rcdsl.writers.glyphs import COLOURS

_CELLS, _PIXELS_IN_A_CELL, _HEIGHT, _FRAME = 100, 2, 26, 2
_GREY, _WHITE = bytes.fromhex("999999"), bytes.fromhex("FFFFFF")


def _png(filled: int, colour: str) -> bytes:
    def chunk(name: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    cells = (bytes.fromhex(colour) * filled * _PIXELS_IN_A_CELL) + _WHITE * (_CELLS - filled) * _PIXELS_IN_A_CELL
    width = _CELLS * _PIXELS_IN_A_CELL + 2 * _FRAME
    edge, inside = b"\0" + _GREY * width, b"\0" + _GREY * _FRAME + cells + _GREY * _FRAME
    pixels = edge * _FRAME + inside * (_HEIGHT - 2 * _FRAME) + edge * _FRAME
    header = struct.pack(">IIBBBBB", width, _HEIGHT, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b"")


class Gauges:
    """Bars that look alike share one image."""

    def __init__(self, word: WordDocument) -> None:
        self._word = word
        self._images: dict[tuple[int, str], str] = {}
        self._id = 800_000_000  # counts down, since python-docx numbers other pictures up from the greatest

    def run(self, gauge: Gauge) -> str:
        look = gauge.filled(_CELLS), COLOURS[gauge.good]
        if look not in self._images:
            self._images[look] = self._word.part.get_or_add_image(io.BytesIO(_png(*look)))[0]
        self._id -= 1
        picture = CT_Inline.new_pic_inline(self._id, self._images[look], "bar.png", Pt(51), Pt(6.5))
        for side in "TBLR":
            picture.set(f"dist{side}", "0")
        return f"<w:r><w:drawing>{picture.xml}</w:drawing></w:r>"
