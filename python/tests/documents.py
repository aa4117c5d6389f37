"""Documents to test with, and what lxml reads in them."""

import random
import subprocess
import sys
from pathlib import Path

from lxml import etree

ROOT = Path(__file__).parents[2]
GOLDEN = ROOT / "tests/golden"
PLAY = (ROOT / "data/play.xml").read_bytes()
READINGS = (ROOT / "data/readings.xml").read_bytes()

BLOCK = 16 << 10
ROW = "//d:row"
NAMESPACES = {"d": "urn:dump", "g": "urn:group"}
FIELDS = {"id": "@id", "kind": "@kind", "name": "d:name", "note": "g:note", "tags[]": "d:tag"}


def awkward(count):
    """Rows that a splitter gets wrong: in comments and CDATA, larger than a block, and leaning on the prolog."""
    chance = random.Random(count)
    pieces = [
        '<?xml version="1.0"?>\n<!DOCTYPE dump [<!ENTITY firm "Rossum &#38;#38; syn">'
        '<!ATTLIST row kind CDATA "plain">]>\n<dump xmlns="urn:dump">\n<group xmlns:p="urn:group">'
    ]
    for number in range(count):
        name = f"{chance.choice(['Žluťoučký', '日本語', '&firm;', '😀'])} {chance.getrandbits(64):x}"
        body = f"<name>{name}</name>" + "".join(f"<tag>{chance.randrange(99)}</tag>" for _ in range(number % 3))
        if number % 700 == 350:
            body += f"<p:note>{'ř😀語' * BLOCK}</p:note>"
        elif number % 7 == 0:
            body += "<p:note><![CDATA[</row><row id='no'>]]></p:note>"
        pieces.append(f'<row id="{number}">{body}</row>\n')
        if number % 900 == 450:
            pieces.append("<!--" + '<row id="commented"></row>\n' * (BLOCK // 10) + "-->")
        if number % 500 == 499:
            pieces.append(f'</group><group xmlns:p="urn:{chance.choice(["group", "other"])}">')
    return "".join([*pieces, "</group></dump>\n"]).encode()


def records(count):
    chance = random.Random(count)
    rows = (f'<r n="{n}"><a>{chance.getrandbits(96):x}</a><b>{n % 7}</b></r>\n' for n in range(count))
    return f"<all>\n{''.join(rows)}</all>\n".encode()


def rows_by_lxml(document, row=ROW, fields=FIELDS):
    def cell(element, name, xpath):
        found = element.xpath(xpath, namespaces=NAMESPACES)
        texts = [str(each) if isinstance(each, str) else "".join(each.itertext()) for each in found]
        return texts if name.endswith("[]") else next(iter(texts), None)

    root = etree.fromstring(document, etree.XMLParser(attribute_defaults=True, huge_tree=True))
    elements = root.xpath(row, namespaces=NAMESPACES)
    return [{name.removesuffix("[]"): cell(each, name, xpath) for name, xpath in fields.items()} for each in elements]


def damaged(packed):
    middle = len(packed) // 2
    return packed[:middle] + bytes([packed[middle] ^ 4]) + packed[middle + 1 :]


def run_python(code, *arguments):
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout
