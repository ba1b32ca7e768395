"""The last line of a batch's summary."""

import re

from tests.batch.samples import SCRIPT
from tests.support import cli


def test_the_fingerprint_follows_the_table_the_shared_inputs_and_the_way_of_reading(tmp_path):
    (script := tmp_path / "s.rc").write_text(SCRIPT, encoding="utf-8")

    def fingerprint(force, *words):
        (table := tmp_path / "t.csv").write_text(f"N [kN],P [kN]\n{force},50\n", encoding="utf-8")
        return re.search(r"fingerprint (\w{16})", cli("batch", script, table, *words, "--format", "md").out)[1]

    first = fingerprint(100, "b=500 mm")
    assert fingerprint(100, "b=0.5 m") == first
    others = fingerprint(101, "b=500 mm"), fingerprint(100, "b=600 mm"), fingerprint(100, "b=500 mm", "--map", "N=P")
    assert len({first, *others}) == 4
