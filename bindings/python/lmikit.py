"""Linear matrix inequalities, from NumPy arrays and SciPy sparse matrices.

    result = lmikit.solve("hinf_norm", A=A, B=B, C=C)
    print(result.status, result.objective, result["P"])

This is a thin layer over liblmi, whose types and functions are described in lmi.h.
"""

from __future__ import annotations

import ctypes
import dataclasses
import functools
import json
import math
import os
import sys
import threading
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_int64, c_void_p
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

__all__ = ["Error", "Expression", "Model", "Progress", "Result", "Values", "solve"]

FilePath = str | os.PathLike[str]
Option = str | float | bool | np.bool_

_INSTALLED_LIBDIR = ""  # make install fills this in
_SONAME = "liblmi.0.dylib" if sys.platform == "darwin" else "liblmi.so.0"
_OK, _BAD_INPUT, _NO_MEMORY, _STOPPED = range(4)
_MATRIX, _VECTOR, _LIST, _STRING, _SYSTEM = range(5)
_SYSTEM_PARTS = ("A", "B", "C", "D", "Ts")
_VARIABLES, _REPORTS, _MULTIPLIERS, _MARGINS = range(4)
_TEXT, _JSON = range(2)


class Error(ValueError):
    """A fault in a model, its data or an option. `file`, `line` and `column` are None where it has none."""

    message: str
    file: str | None
    line: int | None
    column: int | None


@dataclasses.dataclass(frozen=True)
class Expression:
    """A parameter that is to be evaluated, such as Expression("eye(3)"). A plain str is only text."""

    text: str


@dataclasses.dataclass(frozen=True)
class Progress:
    """One iteration, with the method's running estimates of the three residuals."""

    method: str
    stage: str
    iteration: int
    seconds: float
    objective: float
    primal: float
    dual: float
    gap: float


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class _Value(ctypes.Structure):
    _fields_ = (
        _fields(c_int, "kind")
        + _fields(c_int64, "rows cols")
        + _fields(c_void_p, "re im start row")
        + [("count", c_int64), ("items", c_void_p), ("text", c_char_p)]
    )


class _Problem(ctypes.Structure):
    _fields_ = (
        _fields(_Value, "A b c")
        + _fields(c_int64, "free nonnegative second_order_count rotated_count semidefinite_count")
        + _fields(c_void_p, "second_order rotated semidefinite")
    )


class _Progress(ctypes.Structure):
    _fields_ = (
        _fields(c_char_p, "method stage")
        + _fields(c_int64, "iteration")
        + _fields(c_double, "seconds objective primal dual gap")
    )


class _Statistics(ctypes.Structure):
    _fields_ = [
        ("method", c_char_p),
        ("iterations", c_int64),
        *_fields(c_double, "seconds tolerance primal dual gap"),
    ]


_Callback = ctypes.CFUNCTYPE(c_int, POINTER(_Progress), c_void_p)

# What each function returns, and then what it takes.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "status_name": (c_char_p, c_int),
    "model_new": (c_void_p,),
    "model_free": (None, c_void_p),
    "describe_error": (c_char_p, c_void_p, c_int),
    "open": (c_int, c_void_p, c_char_p),
    "open_text": (c_int, c_void_p, c_char_p, c_char_p),
    "open_problem": (c_int, c_void_p, c_void_p),
    "set_value": (c_int, c_void_p, c_char_p, c_void_p),
    "set_expression": (c_int, c_void_p, c_char_p, c_char_p),
    "set_data": (c_int, c_void_p, c_char_p, c_char_p, c_char_p),
    "set_option": (c_int, c_void_p, c_char_p, c_char_p),
    "set_progress": (None, c_void_p, c_void_p, c_void_p),
    "request_stop": (None, c_void_p),
    "cancel_stop": (None, c_void_p),
    "solve": (c_int, c_void_p, c_void_p),
    "result_free": (None, c_void_p),
    "result_status": (c_int, c_void_p),
    "result_objective": (c_double, c_void_p),
    "result_lower_bound": (c_double, c_void_p),
    "result_upper_bound": (c_double, c_void_p),
    "result_is_feasible": (c_int, c_void_p),
    "result_verified": (c_int, c_void_p),
    "result_statistics": (_Statistics, c_void_p),
    "result_name": (c_char_p, c_void_p, c_int, c_int64),
    "result_value": (c_int, c_void_p, c_int, c_char_p, c_void_p),
    "result_sparse": (c_int, c_void_p, c_int, c_char_p, c_void_p),
    "result_describe": (c_int, c_void_p, c_int, c_void_p),
    "result_save": (c_int, c_void_p, c_char_p),
    "value_free": (None, c_void_p),
}


def _library_path() -> str:
    """$LMI_LIBRARY; else in this build tree or installation, even a moved one; else on the loader's path."""
    here = Path(__file__).resolve().parent
    folders = [here / "../../.libs", here / "../..", here / "../../../lib64"]
    paths = [
        folder / _SONAME for folder in folders + ([Path(_INSTALLED_LIBDIR)] if _INSTALLED_LIBDIR else [])
    ]
    return os.environ.get("LMI_LIBRARY") or next((str(p.resolve()) for p in paths if p.exists()), _SONAME)


try:
    _library = ctypes.CDLL(_library_path())
except OSError as _error:
    raise ImportError(f"cannot load liblmi ({_error}); set LMI_LIBRARY to its path") from _error


@functools.cache
def _function(name: str) -> Any:
    function = getattr(_library, "lmi_" + name)
    function.restype, *function.argtypes = _SIGNATURES[name]
    return function


def _call(name: str, *arguments: object) -> Any:
    return _function(name)(*arguments)


def _encode(text: FilePath) -> bytes:
    encoded = text.encode(errors="surrogateescape") if isinstance(text, str) else os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError("a string for lmikit cannot hold a NUL")
    return encoded


def _decode(text: bytes) -> str:
    return text.decode(errors="replace")


__version__ = _decode(_call("version"))


def _is_table(items: object, depth: int = 2) -> bool:
    """Whether this is a list of numbers, or of such lists that are equally long."""
    if not isinstance(items, list | tuple):
        return False
    if all(np.isscalar(item) and not isinstance(item, str) for item in items):
        return True
    return depth > 1 and all(_is_table(item, 1) and len(item) == len(items[0]) for item in items)


class _Packer:
    """Makes lmi_values, and keeps alive the memory that they point to."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.kept: list[object] = []

    def address(self, array: Any, dtype: type) -> int:
        packed = np.require(array, dtype, ["F", "A"])
        self.kept.append(packed)
        return int(packed.ctypes.data)

    def numbers(self, array: Any) -> dict[str, int | None]:
        if array.dtype.kind not in "biufc":
            raise TypeError(f"{self.name} must hold numbers, not values of type {array.dtype}")
        imaginary = self.address(array.imag, np.float64) if array.dtype.kind == "c" else None
        return {"re": self.address(array.real, np.float64), "im": imaginary}

    def sparse(self, matrix: Any) -> _Value:
        kind = _VECTOR if len(matrix.shape) == 1 else _MATRIX
        columns = (matrix.reshape(-1, 1) if kind == _VECTOR else matrix).tocsc()
        columns.check_format(full_check=False)  # the lengths of its arrays, which C cannot see
        start, row = self.address(columns.indptr, np.int64), self.address(columns.indices, np.int64)
        return _Value(kind, *columns.shape, start=start, row=row, **self.numbers(columns.data))

    def system(self, given: Any) -> _Value:
        """From a mapping, or from a system of python-control or SciPy, whose dt may be None or True."""
        if not isinstance(given, Mapping):
            realized = given if hasattr(given, "A") else given.to_ss()
            period = -1 if realized.dt is True else realized.dt
            given = {name: getattr(realized, name) for name in "ABCD"} | {"Ts": period}
        if not set("ABC") <= set(given) <= set(_SYSTEM_PARTS):
            raise TypeError(f"{self.name} must have the keys A, B and C, and may have D and Ts")
        parts = [given.get(name) for name in _SYSTEM_PARTS]
        return self.sequence([0 if part is None else part for part in parts], _SYSTEM)

    def sequence(self, items: Any, kind: int = _LIST) -> _Value:
        values = [self.value(item) for item in items]
        array = (_Value * len(values))(*values)
        self.kept.append((values, array))
        return _Value(kind, count=len(values), items=ctypes.addressof(array))

    def value(self, given: Any) -> _Value:
        if isinstance(given, str):
            return _Value(_STRING, text=_encode(given))
        if isinstance(given, Mapping) or hasattr(given, "dt") and hasattr(given, "to_ss"):
            return self.system(given)
        if hasattr(given, "tocsc"):
            return self.sparse(given)
        if isinstance(given, list | tuple) and not _is_table(given):
            return self.sequence(given)
        if isinstance(given, np.ma.MaskedArray) and np.any(given.mask):
            raise ValueError(f"{self.name} has masked entries")
        array = np.asarray(given)
        if array.dtype == object and all(isinstance(entry, Real) for entry in array.flat):
            array = array.astype(np.float64)
        if array.ndim > 2:
            return self.sequence(array)
        rows, cols = (*array.shape, 1, 1)[:2]
        return _Value(_VECTOR if array.ndim == 1 else _MATRIX, rows, cols, **self.numbers(array))


def _copy(address: int, count: int, dtype: type) -> Any:
    array: Any = np.empty(count, dtype)
    if count > 0:
        ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def _entries(value: _Value, count: int) -> Any:
    entries = _copy(value.re, count, np.float64)
    if value.im:
        entries = entries.astype(np.complex128)
        entries.imag = _copy(value.im, count, np.float64)
    return entries


def _unpack(value: _Value) -> Any:
    if value.kind == _STRING:
        return _decode(value.text)
    if value.kind in (_LIST, _SYSTEM):
        size = ctypes.sizeof(_Value)
        items = [_unpack(_Value.from_address(value.items + k * size)) for k in range(value.count)]
        return items if value.kind == _LIST else dict(zip(_SYSTEM_PARTS, items, strict=True))
    shape = (value.rows, value.cols)
    if value.start:
        from scipy.sparse import csc_array

        start = _copy(value.start, value.cols + 1, np.int64)
        return csc_array((_entries(value, start[-1]), _copy(value.row, start[-1], np.int64), start), shape)
    entries = _entries(value, value.rows * value.cols)
    return entries.item() if shape == (1, 1) else entries.reshape(shape, order="F")


class _Handle:
    """An lmi_model. It and its results serve one thread at a time."""

    def __init__(self) -> None:
        self.pointer = _call("model_new")
        if not self.pointer:
            raise MemoryError
        # Not at exit, when another thread may still be solving.
        finalizer: Any = weakref.finalize(self, _function("model_free"), self.pointer)
        finalizer.atexit = False
        self.lock = threading.RLock()
        self.is_in_use = False
        self.dropped: list[c_void_p] = []  # results that were collected, at any time and on any thread

    @contextmanager
    def use(self) -> Iterator[None]:
        with self.lock:
            if self.is_in_use:
                raise RuntimeError("a progress callback cannot use the model that is being solved")
            try:
                self.is_in_use = True
                _call("cancel_stop", self.pointer)
                while self.dropped:
                    _call("result_free", self.dropped.pop())
                yield
            finally:
                self.is_in_use = False

    def check(self, code: int) -> None:
        if code == _OK:
            return
        if code == _NO_MEMORY:
            raise MemoryError("lmikit is out of memory")
        error = Error(
            _decode(_call("describe_error", self.pointer, _TEXT)).strip().removeprefix("lmi: error: ")
        )
        facts = json.loads(_call("describe_error", self.pointer, _JSON))
        for name in ("message", "file", "line", "column"):
            setattr(error, name, facts[name])
        raise error

    def call(self, name: str, *arguments: object) -> None:
        with self.use():
            self.check(_call(name, self.pointer, *arguments))


class _Solved:
    """An lmi_result."""

    def __init__(self, handle: _Handle, pointer: c_void_p) -> None:
        self.handle = handle
        self.pointer = pointer
        weakref.finalize(self, handle.dropped.append, pointer)


class Values(Mapping[str, Any]):
    """A group of a result's values: numbers, 2-D arrays, lists, or dicts for systems. Reading copies one."""

    def __init__(self, solved: _Solved, group: int) -> None:
        self._solved = solved
        self._group = group
        self._names: list[str] = []
        while (name := _call("result_name", solved.pointer, group, len(self._names))) is not None:
            self._names.append(_decode(name))

    def _read(self, function: str, name: str) -> Any:
        if name not in self._names:
            raise KeyError(name)
        value = POINTER(_Value)()
        handle = self._solved.handle
        with handle.use():
            handle.check(_call(function, self._solved.pointer, self._group, _encode(name), byref(value)))
            try:
                return _unpack(value.contents)
            finally:
                _call("value_free", value)

    def sparse(self, name: str) -> Any:
        """The value with its matrices as SciPy's csc_array."""
        return self._read("result_sparse", name)

    def __getitem__(self, name: str) -> Any:
        return self._read("result_value", name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<lmikit.Values {self._names}>"


def _number_or_none(number: float) -> float | None:
    return None if math.isnan(number) else number


class Result:
    """What Model.solve found. `result[name]` is a variable or a report, and str() is the command's text."""

    def __init__(self, solved: _Solved) -> None:
        facts = _call("result_statistics", solved.pointer)
        self._solved = solved
        self.status = _decode(_call("status_name", _call("result_status", solved.pointer)))
        self.objective = _number_or_none(_call("result_objective", solved.pointer))
        self.lower_bound = _number_or_none(_call("result_lower_bound", solved.pointer))
        self.upper_bound = _number_or_none(_call("result_upper_bound", solved.pointer))
        self.point_is_feasible = bool(_call("result_is_feasible", solved.pointer))
        self.method = _decode(facts.method)
        self.iterations: int = facts.iterations
        self.seconds: float = facts.seconds
        self.residuals: dict[str, float] = {"primal": facts.primal, "dual": facts.dual, "gap": facts.gap}
        self.verified = bool(_call("result_verified", solved.pointer))
        self.variables = Values(solved, _VARIABLES)
        self.reports = Values(solved, _REPORTS)
        self.multipliers = Values(solved, _MULTIPLIERS)
        self.margins = Values(solved, _MARGINS)

    def _describe(self, form: int) -> str:
        text = c_char_p()
        with self._solved.handle.use():
            self._solved.handle.check(_call("result_describe", self._solved.pointer, form, byref(text)))
            return _decode(text.value or b"")

    def json(self) -> str:
        """What `lmi solve --json` prints, with the notes and the conflict of an infeasible model."""
        return self._describe(_JSON)

    def save(self, path: FilePath) -> None:
        """Writes .json, .mat or .sol."""
        with self._solved.handle.use():
            self._solved.handle.check(_call("result_save", self._solved.pointer, _encode(path)))

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys([*self.variables, *self.reports]))

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(f"the result, which is {self.status}, has no variable or report {name}")
        return (self.variables if name in self.variables else self.reports)[name]

    def __str__(self) -> str:
        return self._describe(_TEXT)

    def __repr__(self) -> str:
        return f"<lmikit.Result {self.status}, objective {self.objective}>"


class _Run:
    """One solve. It has a thread of its own, since Python sees Ctrl-C only outside a C call."""

    def __init__(self, handle: _Handle, progress: Callable[[Progress], object] | None) -> None:
        self.handle = handle
        self.progress = progress
        self.result: Result | None = None
        self.failure: BaseException | None = None
        self.is_done = threading.Event()

    def report(self, pointer: Any, _user: object) -> bool:
        now = pointer.contents
        numbers = (now.iteration, now.seconds, now.objective, now.primal, now.dual, now.gap)
        try:
            return bool(
                self.progress and self.progress(Progress(now.method.decode(), now.stage.decode(), *numbers))
            )
        except BaseException as failure:
            self.failure = failure
            return True

    def work(self) -> None:
        callback = _Callback(self.report) if self.progress else None
        pointer = c_void_p()
        try:
            with self.handle.use():
                _call("set_progress", self.handle.pointer, callback, None)
                code = _call("solve", self.handle.pointer, byref(pointer))
                _call("set_progress", self.handle.pointer, None, None)
                self.handle.check(code)
                self.result = Result(_Solved(self.handle, pointer))
        except BaseException as failure:
            self.failure = self.failure or failure
        finally:
            self.is_done.set()

    def finish(self) -> Result:
        with self.handle.use():  # refuses a callback, for which the worker would wait forever
            worker = threading.Thread(target=self.work, name="lmikit")
        try:
            worker.start()
            while not self.is_done.wait(0.1):
                pass
        except BaseException:
            while worker.is_alive():
                _call("request_stop", self.handle.pointer)
                worker.join(0.05)
            raise
        if self.failure:
            raise self.failure
        assert self.result is not None
        return self.result


class Model:
    """A model that can be changed and solved again. Different models may be solved on different threads."""

    def __init__(self, source: FilePath | None = None, /, **parameters: object) -> None:
        """Opens a library model, a model file or a standard-form file."""
        self._handle = _Handle()
        if source is not None:
            self._handle.call("open", _encode(source))
        self.set(**parameters)

    @classmethod
    def from_text(cls, text: str, name: str = "<text>", /, **parameters: object) -> Model:
        """Opens the text of a model. Errors call it `name`."""
        model = cls(**parameters)
        model._handle.call("open_text", _encode(name), _encode(text))
        return model

    @classmethod
    def from_problem(
        cls,
        A: object,
        b: object,
        c: object,
        *,
        free: int = 0,
        nonnegative: int = 0,
        second_order: Sequence[int] = (),
        rotated: Sequence[int] = (),
        semidefinite: Sequence[int] = (),
    ) -> Model:
        """Minimize c'x with A x = b, and x in these cones in this order. The variables are x, y and z."""
        packer = _Packer("the problem")
        cones = [np.asarray(sizes) for sizes in (second_order, rotated, semidefinite)]
        if any(sizes.ndim != 1 or (sizes.size > 0 and sizes.dtype.kind not in "iu") for sizes in cones):
            raise TypeError("the sizes of cones must be lists of integers")
        parts = [packer.value(part) for part in (A, b, c)]
        addresses = [packer.address(sizes, np.int64) for sizes in cones]
        problem = _Problem(*parts, free, nonnegative, *map(len, cones), *addresses)
        model = cls()
        model._handle.call("open_problem", byref(problem))
        return model

    def set(self, /, **parameters: object) -> Model:
        """Sets parameters to numbers, dense or sparse arrays, lists, systems or Expressions, or None."""
        for name, given in parameters.items():
            if isinstance(given, Expression):
                self._handle.call("set_expression", _encode(name), _encode(given.text))
            else:
                packer = _Packer(name)
                value = None if given is None else byref(packer.value(given))
                self._handle.call("set_value", _encode(name), value)
        return self

    def load(self, path: FilePath) -> Model:
        """Sets parameters from the values of the same names in a data file."""
        self._handle.call("set_data", None, _encode(path), None)
        return self

    def set_options(self, /, **options: Option) -> Model:
        """Sets options of the command, with _ for -: set_options(method="ipm", max_iter=50)."""
        for name, value in options.items():
            text = ("on" if value else "off") if isinstance(value, bool | np.bool_) else str(value)
            self._handle.call("set_option", _encode(name.replace("_", "-")), _encode(text))
        return self

    def solve(self, progress: Callable[[Progress], object] | None = None) -> Result:
        """Solves. `progress` is called on another thread, and ends the solve by returning a true value."""
        return _Run(self._handle, progress).finish()


def solve(
    source: FilePath,
    /,
    *,
    options: Mapping[str, Option] | None = None,
    progress: Callable[[Progress], object] | None = None,
    **parameters: object,
) -> Result:
    """Solves a library model or a file once. `infeasible` is a status, not an exception."""
    return Model(source, **parameters).set_options(**(options or {})).solve(progress)
