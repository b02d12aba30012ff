"""Draw the pictures of teach/proof.md: `python docs/images/proof.py`."""

import sys
from pathlib import Path

from covergame.cli import execute

PICTURES = {
    "proof-bins.svg": "run partition lower-bound:k=5 --bins",
    "proof-staircase.svg": "prove lower-bound:k=5 --plot",
    "proof-staircase-3d.svg": "prove lower-bound:k=3 -d 3 --plot",
}

if __name__ == "__main__":
    for name, command in PICTURES.items():
        if status := execute([*command.split(), str(Path(__file__).with_name(name))]):
            sys.exit(status)
