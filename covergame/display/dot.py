"""Graphs as Graphviz text."""

from collections.abc import Iterator

import networkx as nx

from covergame.display.text import printable


def dot_lines(graph: nx.DiGraph) -> Iterator[str]:
    """The graph, its nodes and its edges are drawn with their `label` attribute."""
    ids = {node: f"n{number}" for number, node in enumerate(graph)}
    yield "digraph covergame {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n"
    if caption := graph.graph.get("label"):
        yield f"  label={_quoted(caption)};\n"
    for node, label in graph.nodes(data="label", default=""):
        yield f"  {ids[node]} [label={_quoted(label)}];\n"
    for tail, head, label in graph.edges(data="label", default=""):
        yield f"  {ids[tail]} -> {ids[head]} [label={_quoted(label)}];\n"
    yield "}\n"


def _quoted(text: str) -> str:
    escapes = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "&": "&amp;"}
    return f'"{printable(text).translate(str.maketrans(escapes))}"'
