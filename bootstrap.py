"""Sets up .venv if need be, then runs a tool from it.

python bootstrap.py rcdsl run examples/slab.toml -o report.md
python bootstrap.py pytest
"""

import compileall
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXTRAS = {"rcdsl": "", "pytest": "[test]", "ruff": "[lint]", "mypy": "[test,lint]"}


def install(extras: str) -> None:
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    stamp = VENV / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if not stamp.exists() or stamp.read_text() != wanted:
        print(f"Installing rcdsl{extras} into .venv ...", file=sys.stderr)
        pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"]
        subprocess.run(pip, cwd=ROOT, stdout=sys.stderr, check=True)
        compileall.compile_dir(ROOT / "rcdsl", quiet=1)  # pip leaves an editable install uncompiled
        stamp.write_text(wanted)


def main(words: list[str]) -> int:
    if tuple(sys.version_info) < (3, 11):
        print("rcdsl needs Python 3.11 or later.", file=sys.stderr)
        return 2
    if not words or words[0] not in EXTRAS:
        print(f"usage: python bootstrap.py {' | '.join(EXTRAS)} ...", file=sys.stderr)
        return 2
    try:
        install(EXTRAS[words[0]])
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"The set-up failed: {error}", file=sys.stderr)
        return 2
    try:
        return subprocess.run([str(PYTHON), "-m", *words], check=False).returncode
    except KeyboardInterrupt:
        return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
