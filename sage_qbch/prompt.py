"""The IPython extension, and what ``?`` shows."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from functools import partial, wraps
from typing import Any

from .storage import Stored
from .support.compat import sage_globals


def load_ipython_extension(shell: Any) -> None:
    """Give a plain IPython prompt or notebook Sage's syntax, its names and this package's: ``%load_ext sage_qbch``."""
    if not any(getattr(step, "__name__", "") == "SagePreparseTransformer" for step in shell.input_transformers_post):
        shell.extension_manager.load_extension("sage.repl.ipython_extension")
        shell.ex(f"from {sage_globals.__name__} import *")
    shell.ex(f"from {__package__} import *")


def show_true_calls(public: Iterable[Any]) -> None:
    """Mend what Sage's ``?`` shows of the functions, and of the classes that users meet.

    It drops the defaults of keyword-only arguments, and takes the signature of a class from its ``__call__``.
    """
    classes = [kind for kind in _descendants(Stored) if kind.__module__.startswith(f"{__package__}.")]
    bases = {base for kind in classes for base in kind.__mro__ if base.__module__.startswith(f"{__package__}.")}
    for member in (*public, *(member for base in bases for member in vars(base).values())):
        function = getattr(member, "__func__", member)
        if inspect.isfunction(function) and function.__code__.co_kwonlyargcount:
            function._sage_argspec_ = partial(_arguments, function)  # type: ignore[attr-defined]
    for kind, call in [(kind, inspect.getattr_static(kind, "__call__")) for kind in classes]:
        if inspect.isfunction(call):
            kind.__call__ = _Call(call)  # type: ignore[method-assign, assignment]
            kind._sage_argspec_ = staticmethod(partial(_arguments, call, first=1))  # type: ignore[attr-defined]


def _descendants(kind: type) -> set[type]:
    return {kind}.union(*map(_descendants, kind.__subclasses__()))


def _arguments(function: Callable, first: int = 0) -> inspect.FullArgSpec:
    arguments = inspect.getfullargspec(inspect.unwrap(function))
    return arguments._replace(args=arguments.args[first:], annotations={})


class _Call:
    """A method ``__call__`` which, when it is read from the class, has the signature of the constructor."""

    def __init__(self, method: Any) -> None:
        self._method = method

    def __get__(self, instance: Any, owner: Any) -> Callable:
        if instance is not None:
            return self._method.__get__(instance, owner)
        call: Any = wraps(self._method)(lambda *arguments, **options: self._method(*arguments, **options))
        call._sage_argspec_ = partial(_arguments, owner.__init__, first=1)
        return call
