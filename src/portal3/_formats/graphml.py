"""GraphML, as NetworkX, OSMnx, igraph and Gephi write it."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

from portal3._errors import brief
from portal3._formats.objects import edge_table, node_table
from portal3._formats.source import Source
from portal3._formats.table import Table

_ROOT = re.compile(r"\s*(?:<[?!](?:--.*?--|[^>]*)>\s*)*<(?:\w+:)?(\w+)[\s>]", re.DOTALL)
_REFUSED = {
    "network": "a MATSim XML network, which is not read: export its links as CSV",
    "osm": "an OpenStreetMap extract: give it to `portal3 streets`",
}


def is_xml(text: str) -> bool:
    return text.lstrip().startswith(("<?xml", "<graphml", "<network", "<osm", "<!"))


def read_graphml(source: Source, text: str) -> Table:
    """Return the edges, with the table of nodes among the facts. Other XML is refused."""
    kind = root[1] if (root := _ROOT.match(text[:4000])) else ""
    if kind != "graphml":
        raise source.error(f"this is {_REFUSED.get(kind, 'XML, of which only GraphML is read')}")
    if "<!ENTITY" in text:
        raise source.error("this GraphML defines entities, which are not read")
    try:
        document = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise source.error(
            f"this GraphML is damaged or cut short: {brief(str(error), 80)}"
        ) from None
    if (graph := document.find("{*}graph")) is None:
        raise source.error("this GraphML holds no graph")
    keys = document.findall("{*}key")
    names = {key.get("id"): key.get("attr.name") or key.get("id") for key in keys}

    def items(tag: str) -> list[tuple[ElementTree.Element, dict[Any, Any]]]:
        usual = {
            names[key.get("id")]: default.text
            for key in keys
            if key.get("for", "all") in (tag, "all")
            for default in key.findall("{*}default")
        }
        return [
            (item, usual | {names.get(it.get("key")): it.text for it in item.findall("{*}data")})
            for item in graph.findall(f".//{{*}}{tag}")
        ]

    usual = str(graph.get("edgedefault") != "undirected").lower()
    edges = [
        (edge.get("source"), edge.get("target"), edge.get("directed", usual) == "true", data)
        for edge, data in items("edge")
    ]
    nodes = node_table(source.name, [(node.get("id"), data) for node, data in items("node")])
    table = edge_table(source.name, edges, nodes)
    return replace(table, facts=table.facts | {"file": True})
