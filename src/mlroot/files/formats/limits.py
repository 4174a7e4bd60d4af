"""The limit on the size of a file, and what a damaged one raises."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from mlroot.support.errors import InputError

MAX_BYTES = 500_000_000

_BYTES_AT_A_TIME = 1 << 22


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the file holds more than {MAX_BYTES // 10**6} MB of data; split it")


def read_within_limit(stream: BinaryIO) -> bytes:
    """All of a stream whose size is not known beforehand, such as a pipe or a compressed file."""
    data = io.BytesIO()
    while piece := stream.read(_BYTES_AT_A_TIME):
        data.write(piece)
        check_size(data.tell())
    return data.getvalue()


@contextmanager
def parsing(format_name: str) -> Iterator[None]:
    """Each library has exceptions of its own for a damaged file, and documents few of them."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"cannot read this {format_name} file: {error}") from None
