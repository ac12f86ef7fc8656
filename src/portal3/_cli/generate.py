"""`portal3 generate`."""

from __future__ import annotations

import secrets
import sys
from argparse import Namespace

from portal3._cli import console
from portal3._cli.output import OutputFile
from portal3._errors import InputError, quoted
from portal3._families import FAMILIES, draw
from portal3._formats.statement import write_rooms
from portal3._limits import MAX_ROOMS, MAX_VISITS


def run(options: Namespace) -> None:
    if options.list:
        for name, family in FAMILIES.items():
            print(f"{name:10} {family.aim}")
        return
    if options.family not in FAMILIES:
        found = (
            "no family is named"
            if options.family is None
            else f"unknown family {quoted(options.family)}"
        )
        raise InputError(f"{found}: choose from {', '.join(FAMILIES)}")
    seed = secrets.randbits(32) if options.seed is None else options.seed
    for flag, value, least, most in (
        ("--rooms", options.rooms, 2, MAX_ROOMS),
        ("--visits", options.visits, 2, MAX_VISITS),
        ("--seed", seed, 0, 2**64 - 1),
    ):
        if not least <= value <= most:
            raise InputError(f"{flag} is {quoted(value)}, but must be from {least} to {most:,}")
    output = None if options.output == "-" else OutputFile(options.output)
    if options.seed is None:
        console.say(f"the seed is {seed}")

    pieces = write_rooms(*draw(options.family, options.rooms, options.visits, seed))
    if output:
        output.write(pieces)
    else:
        sys.stdout.buffer.writelines(pieces)
