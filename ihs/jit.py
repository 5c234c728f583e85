"""Compile the hot functions with numba, or leave them as plain Python where it is missing or off.

Compiled code may not allocate: callers hand it every array that it needs. Nor may a kernel
return a NamedTuple: building one runs Python code, which crashes the process if Ctrl-C is pending.
"""

import hashlib
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

try:
    import numba
    from numba.extending import overload, register_jitable
except ImportError:
    COMPILED = False
else:
    COMPILED = not numba.config.DISABLE_JIT

Function = TypeVar("Function", bound=Callable[..., Any])


def _source_digest() -> str:
    package = Path(__file__).parent
    files = [Path(__file__), *package.glob("model/**/*.py"), *package.glob("search/**/*.py")]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()[:12]


_DIGEST = _source_digest()
# Without numba's runtime, passing a tuple of arrays costs no reference counting.
_INNER = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "forceinline": True}


def kernel(function: Function) -> Function:
    """Mark a function that Python calls: it is compiled, cached on disk and releases the GIL."""
    if not COMPILED:
        return function
    # numba watches only the kernel's own file, but names its cache after the function.
    function.__qualname__ += f"_{_DIGEST}"
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder is writable
        return cast(Function, numba.njit(**options)(function))


def as_python(function: Function) -> Function:
    """A kernel as it was written, for use while it is not compiled."""
    return cast(Function, getattr(function, "py_func", function))


def jitable(function: Function) -> Function:
    """Mark a function that kernels call: compiled inside them, plain Python anywhere else."""
    if COMPILED:
        register_jitable(**_INNER)(function)
    return function


def unless_real(for_real_shops: Callable[..., Any]) -> Callable[[Function], Function]:
    """Like `jitable`, for a function of a Shop that has a twin for shops whose `real` is set.

    The choice is made when a kernel is compiled, so a plain shop never pays for the twin. A
    function may take just the shop's `real`, which compiles sooner.
    """

    def decorate(plain: Function) -> Function:
        @wraps(plain)
        def either(first: Any, *rest: Any) -> Any:
            return (plain if getattr(first, "real", first) is None else for_real_shops)(
                first, *rest
            )

        def by_type(*types: Any) -> Callable[..., Any]:
            fields = getattr(types[0], "fields", ())
            real = types[0][fields.index("real")] if "real" in fields else types[0]
            return plain if real == numba.types.none else for_real_shops

        if COMPILED:
            overload(either, jit_options=_INNER, strict=False)(by_type)
        return cast(Function, either)

    return decorate
