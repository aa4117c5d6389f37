"""An exact XML compressor that works as gzip does, and whose files read as tables.

>>> import xmlsyl
>>> list(xmlsyl.query(xmlsyl.compress(b"<a><b>1</b></a>"), "//b", text=True))
['1']

`xmlsyl.dask` and `xmlsyl.spark` read the same tables on a cluster.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from . import _fsspec, _native
from ._archives import Damage, MemberInfo, info, members, open_member, salvage
from ._dictionary import Dictionary, train
from ._errors import XmlsylError, XmlsylWarning
from ._files import compress, decompress, open
from ._queries import query
from ._tables import read_batches, read_table, schema

__all__ = [
    "Damage",
    "Dictionary",
    "MemberInfo",
    "XmlsylError",
    "XmlsylWarning",
    "compress",
    "decompress",
    "info",
    "members",
    "open",
    "open_member",
    "query",
    "read_batches",
    "read_table",
    "salvage",
    "schema",
    "train",
]
__version__: str = _native.VERSION

_fsspec.register()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> ModuleType:
        if name in ("dask", "spark"):
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
