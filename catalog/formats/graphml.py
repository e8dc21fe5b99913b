"""Networks in GraphML, in which directed and undirected links can be mixed."""

from collections.abc import Hashable, Iterator

from catalog.formats.markup import Element
from catalog.formats.networks import Network, graph_network
from catalog.formats.options import FileOptions
from catalog.formats.text import shown


def _within(element: Element, *tags: str) -> Iterator[Element]:
    for child in element.children:
        if child.tag in tags:
            yield child
        yield from _within(child, *tags)


def read_graphml(root: Element, options: FileOptions) -> Network:
    keys = {key.get("id"): key.attributes.get("attr.name") for key in root.all("key")}

    def attributes(item: Element) -> dict[str, str]:
        found = {}
        for data in item.all("data"):
            found[keys.get(data.get("key")) or data.get("key")] = "".join(data.text)
            for label in _within(data, "nodelabel", "edgelabel"):  # as yEd writes them
                found.setdefault("label", "".join(label.text))
        return found

    if len(graphs := root.all("graph")) != 1:
        root.fail(f"the file must hold one <graph>, and it has {len(graphs)}")
    for hyperedge in _within(graphs[0], "hyperedge"):
        hyperedge.fail("a link has two ends: draw a <hyperedge> as a node")
    nodes: dict[Hashable, dict[str, str]] = {
        node.get("id"): attributes(node)
        for node in _within(graphs[0], "node")
        if not node.all("graph")  # a box drawn around other nodes
    }
    default = graphs[0].attributes.get("edgedefault", "").strip().lower() == "directed"
    links = []
    for edge in _within(graphs[0], "edge"):
        tail, head = edge.get("source"), edge.get("target")
        for end in {tail, head} - nodes.keys():
            edge.fail(f"the link ends at {shown(end)}, which is not a <node>")
        directed = edge.attributes.get("directed", str(default)).strip().lower() in ("true", "1")
        links.append((tail, head, directed, attributes(edge)))
    return graph_network(nodes, links, options)
