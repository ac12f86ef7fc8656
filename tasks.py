"""Runs the example or the tests, each in a virtual environment of its own. Needs only Python.

python3 tasks.py example
python3 tasks.py test [pytest's arguments]
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent


def install(folder: str, extras: str) -> Path:
    """Install this checkout, as it is now, and return the environment's Python."""
    python = ROOT / folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    print(f"Installing portal3 in {folder}; compiling takes about a minute.", file=sys.stderr)
    if not python.exists():
        venv.create(ROOT / folder, with_pip=True, symlinks=os.name != "nt")
        # The launcher that an older pip writes adds 10 ms to every start.
        subprocess.run([*pip, "--upgrade", "pip"], check=False)
    subprocess.run([*pip, f"{ROOT}[{extras}]"], check=True)
    return python


def main(arguments: list[str]) -> int:
    match arguments:
        case ["example"]:
            command = [install(".venv", "plot"), "-m", "portal3", "solve", "examples/sample-1.in"]
        case ["test", *more]:
            command = [install(".venv-test", "all,test"), "-m", "pytest", "-n", "auto", *more]
        case _:
            print(__doc__, file=sys.stderr)
            return 2
    return subprocess.run(command, cwd=ROOT, check=False).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
