"""Makes tables in the layouts of analysis programs, and runs `rcdsl batch` on them."""

import csv
import json
import struct
from typing import NamedTuple

import openpyxl

from tests.support import cli

SCRIPT = """
given N: kN where N >= 0 otherwise "Tension is not covered"
given M: kN*m = 0 kN*m
given b: mm = 300 mm
compute capacity: kN = b * 2 kN/mm
check force: N <= capacity
check moment: M <= 100 kN*m
check width: b >= 200 mm detailing
"""
MAP = ("--map", "N=-N", "--map", "M=abs(My)")
TONNE = 9.80665
LIRA_HEAD = [
    ["Таблица усилий (стержни)"],
    [None, None, "Усилия"],
    ["№ элем", "№ сечен", "N\n(т)", "Mk\n(т*м)", "My\n(т*м)", "Qz\n(т)", "№ РСН"],
]
SCAD_HEAD = [
    ["Величины усилий"],
    ["Единицы измерения: "],
    ["   - Силы: Т"],
    ["   - Единицы длины для силовых факторов: см"],
    ["Список сечений: Все"],
    ["Элем.", "Сеч.", "Значение", None, None, None, "Тип"],
    [None, None, "N", "Mk", "My", "Qz"],
]


def text_file(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def lira_xls(path, sheets):
    """Excel 5 records with Windows-1251 text under the western code page. `...` stands for #DIV/0!."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def begin(kind):
        return record(0x809, struct.pack("<4H", 0x500, kind, 3515, 1996))

    def cell(row, column, value):
        place = struct.pack("<3H", row, column, 0)
        if isinstance(value, str):
            return record(0x204, place + struct.pack("<H", len(value)) + value.encode("cp1251"))
        return record(0x205, place + b"\x07\x01") if value is ... else record(0x203, place + struct.pack("<d", value))

    head = begin(5) + record(0x42, struct.pack("<H", 1252)) + record(0xE0, bytes(16))
    offset, body = len(head) + sum(11 + len(name) for name in sheets) + 4, b""
    for name, rows in sheets.items():
        head += record(0x85, struct.pack("<IHB", offset + len(body), 0, len(name)) + name.encode("cp1251"))
        cells = (cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row) if value is not None)
        body += begin(0x10) + b"".join(cells) + record(0xA)
    path.write_bytes(head + record(0xA) + body)
    return path


class Batch(NamedTuple):
    status: int
    summary: dict
    rows: list[dict]

    def column(self, header):
        return [row[header] for row in self.rows]

    def numbers(self, header):
        return [float(cell) if cell else None for cell in self.column(header)]

    @property
    def said(self):
        errors = [error["message"] for error in self.summary.get("errors", [])]
        return "\n".join([*self.summary.get("read", []), *self.summary.get("warnings", []), *errors])


def batch(table, *words, script=SCRIPT):
    target, output = text_file(table.with_name("script.rc"), script), table.with_name("results.csv")
    output.unlink(missing_ok=True)
    done = cli("batch", target, table, *words, "-o", output, "--format", "json")
    rows = list(csv.DictReader(output.read_text(encoding="utf-8").splitlines(True))) if output.exists() else []
    return Batch(done.status, json.loads(done.out), rows)
