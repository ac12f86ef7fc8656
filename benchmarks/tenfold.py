"""Writes ten copies of an extract and its places, a fifth of a degree apart from west to east.

python tenfold.py EXTRACT PLACES NEW_EXTRACT NEW_PLACES
"""

import csv
import sys

import osmium

COPIES, STEP, IDS = range(10), 0.2, 10**11


def main(extract: str, places: str, new_extract: str, new_places: str) -> None:
    with osmium.SimpleWriter(new_extract) as writer:
        for copy in COPIES:
            shift = copy * IDS
            for item in osmium.FileProcessor(extract):
                if item.is_node():
                    changes = {"location": (item.lon + copy * STEP, item.lat)}
                elif item.is_way():
                    changes = {"nodes": [node.ref + shift for node in item.nodes]}
                else:
                    members = [(it.type, it.ref + shift, it.role) for it in item.members]
                    changes = {"members": members}
                writer.add(item.replace(id=item.id + shift, **changes))
    with open(places) as source, open(new_places, "w", newline="") as target:
        rows = list(csv.DictReader(source))
        table = csv.DictWriter(target, rows[0])
        table.writeheader()
        table.writerows(
            row | {"lon": float(row["lon"]) + it * STEP} for it in COPIES for row in rows
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
