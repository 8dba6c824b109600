"""Cuts abidw's description of the library, on standard input, down to what a client can see.

That is the exported functions and the types that they reach, once each, with every structure
opaque. Types are numbered by their spelling, so the text changes only when the interface does.
"""
import sys
import xml.etree.ElementTree as xml
import zlib


class Interface:
    """The part of a corpus that has been asked for."""

    def __init__(self, corpus: xml.Element) -> None:
        self.found = {node.attrib["id"]: node for node in corpus.iter() if "id" in node.attrib}
        self.types: dict[str, xml.Element] = {}

    def copy(self, node: xml.Element) -> xml.Element:
        if node.tag == "class-decl":
            return xml.Element(node.tag, {"name": node.attrib["name"], "is-struct": "yes",
                                          "is-declaration-only": "yes"})
        copy = xml.Element(node.tag, {key: self.keep(value) if key == "type-id" else value
                                      for key, value in node.attrib.items() if key != "id"})
        copy.extend(self.copy(child) for child in node)
        return copy

    def keep(self, type_id: str) -> str:
        copy = self.copy(self.found[type_id])
        spelling = copy.get("name", "").encode() or xml.tostring(copy)
        copy.set("id", f"{zlib.crc32(spelling):08x}")
        self.types[copy.attrib["id"]] = copy
        return copy.attrib["id"]


def main() -> None:
    corpus = xml.parse(sys.stdin).getroot()
    interface = Interface(corpus)
    symbols = {node.attrib["name"]: node for node in corpus.iter("elf-symbol")}
    functions = {node.attrib["name"]: interface.copy(node) for node in corpus.iter("function-decl")
                 if "elf-symbol-id" in node.attrib}
    if not functions or set(symbols) - set(functions):
        sys.exit("error: the library has no debug information for some of its functions")

    def lines(nodes: dict[str, xml.Element]) -> str:
        texts = (xml.tostring(nodes[key], encoding="unicode").strip() for key in sorted(nodes))
        return "\n".join(texts).replace(" />", "/>").replace('"', "'")

    print(f"<abi-corpus version='{corpus.get('version')}' soname='{corpus.get('soname')}'>",
          "<elf-function-symbols>", lines(symbols), "</elf-function-symbols>",
          "<abi-instr address-size='64' path='dsgekit.h' language='LANG_C11'>",
          lines(interface.types), lines(functions), "</abi-instr>", "</abi-corpus>", sep="\n")


if __name__ == "__main__":
    main()
