"""Has fsspec infer the format from `.xsyl`."""

from ._files import open


def register() -> None:
    try:
        from fsspec.compression import register_compression
    except ImportError:
        return
    register_compression("xmlsyl", open, "xsyl", force=True)
