"""XPath queries."""

from collections.abc import Iterator, Mapping
from itertools import chain

from . import _native
from ._dictionary import AnyDictionary
from ._errors import Warner, naming
from ._options import Dtd, Member, PatchFrom, globs, options
from ._sources import Source, local_path, name_of, opened


def query(
    source: Source,
    xpath: str,
    text: bool = False,
    namespaces: Mapping[str, str] | None = None,
    *,
    dictionary: AnyDictionary = None,
    dtd: Dtd = True,
    threads: int = 0,
    memory_limit: int | None = None,
    member: Member = None,
    patch_from: PatchFrom = None,
) -> Iterator[str]:
    """Iterates over the matches of an XPath 1.0 expression, as XML or with `text` as their string values.

    `source` is a path, an fsspec URL, a binary file object or bytes, and holds xmlsyl's format, or XML that is plain or
    in gzip, bzip2, xz or zstd. A number, a string or a boolean is the one match. `dtd` is the path of a DTD to add, or
    False to leave entities as they are written. Each XML member of a tar, a zip or a 7z is a document; `member` is a
    name or a pattern, or a list of them, that picks some. `patch_from` is as for `decompress`.
    """
    parsed = _native.Query(xpath, list((namespaces or {}).items()))
    settings, members = options(dictionary, threads, memory_limit, dtd, patch_from), globs(member)

    def find() -> Iterator[list[str]]:
        with opened(source) as file, naming(name_of(source)):
            matches = parsed.matches(file, text, settings.reading(members, local_path(file)))
            warner = Warner(name_of(source))
            yield []
            while True:
                found, warnings = matches.some()
                warner.update(warnings)
                if not found:
                    return
                yield found

    # A missing file is an error now, and not at the first match.
    lists = find()
    next(lists)
    return chain.from_iterable(lists)
