"""Made-up street maps, drawn in metres east and north of a point near the equator."""

import math
from xml.sax.saxutils import quoteattr

METRES_A_DEGREE = 6_371_008.8 * math.pi / 180


def at(x, y):
    return round(30 + x / METRES_A_DEGREE, 7), round(y / METRES_A_DEGREE, 7)


def way(*points, **tags):
    return points, {key.replace("__", ":"): value for key, value in tags.items()}


def box(left, bottom, right, top, **tags):
    return way((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom), **tags)


def osm(*ways, missing=(), node_tags=None, more=""):
    """Nodes and ways are numbered from 1, as they appear."""

    def tagged(tags):
        return "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in tags.items())

    points = dict.fromkeys(point for line, _ in ways for point in line)
    ids = {point: number for number, point in enumerate(points, 1)}
    lines = [
        '<node id="{}" lon="{}" lat="{}">{}</node>'.format(
            ids[it], *at(*it), tagged((node_tags or {}).get(it, {}))
        )
        for it in points
        if it not in missing
    ]
    for number, (line, tags) in enumerate(ways, 1):
        nodes = "".join(f'<nd ref="{ids[point]}"/>' for point in line)
        lines.append(f'<way id="{number}">{nodes}{tagged(tags)}</way>')
    return "\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *lines, more, "</osm>\n"])


# Two streets 100 m apart, which meet only 400 m to the east.
HAIRPIN = [
    way((0, 0), (400, 0), highway="residential", name="South Street"),
    way((400, 0), (400, 100), highway="residential"),
    way((400, 100), (0, 100), highway="residential", name="North Street"),
]
ACROSS = [(*at(0, 0), *at(0, 100), 80)]  # 80 trips at 80 m a minute, so minutes are metres
