"""A cache for Numba that survives damaged files and a full disk, which its own does not.

Numba has no public way to do this, so this module, and no other, uses its private classes. If they
have changed, importing it or calling `attach` raises one of ImportError, AttributeError and
TypeError, and `compiled` falls back on the public cache.
"""

import inspect
import pickle
import zlib
from contextlib import suppress
from typing import Any

from numba.core import caching, serialize


def attach(compiled: Any) -> None:
    """Give a function from `numba.njit` this cache."""
    if not isinstance(compiled._cache, caching.NullCache):
        raise TypeError("a compiled function no longer starts with an empty cache")
    cache = _OptionalCache(compiled.py_func)
    if not isinstance(cache._impl, _ChecksummedCode):
        raise TypeError("a cache no longer stores its code through _impl_class")
    _require_the_same_methods(_OptionalCache, caching.FunctionCache)
    _require_the_same_methods(_ChecksummedCode, caching.CompileResultCacheImpl)
    compiled._cache = cache


def _require_the_same_methods(ours: type, theirs: type) -> None:
    """An override that Numba no longer calls, or calls in another way, would fail in silence."""
    for name, override in vars(ours).items():
        if inspect.isfunction(override):
            original = getattr(theirs, name)
            if _parameters(original) != _parameters(override):
                raise TypeError(f"{theirs.__name__}.{name} has other arguments")


def _parameters(function: Any) -> list[str]:
    return list(inspect.signature(function).parameters)


class _ChecksummedCode(caching.CompileResultCacheImpl):
    """Machine code that is stored with a checksum, since damaged code would crash the process."""

    def reduce(self, cres: Any) -> tuple[int, bytes]:
        content = serialize.dumps(super().reduce(cres))
        return zlib.crc32(content), content

    def rebuild(self, target_context: Any, payload: tuple[int, bytes]) -> Any:
        stored_crc, content = payload
        if zlib.crc32(content) != stored_crc:
            raise pickle.UnpicklingError("the cached code is damaged")
        return super().rebuild(target_context, pickle.loads(content))


class _OptionalCache(caching.FunctionCache):
    """Numba's cache, except that a failure to read or write it only costs a compilation.

    A damaged pickle can raise almost any exception, so all are caught.
    """

    _impl_class = _ChecksummedCode

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()  # a fresh index, so that the new code can be saved
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)
