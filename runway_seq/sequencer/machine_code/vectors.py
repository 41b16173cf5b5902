"""A few floats that a kernel reckons with at once, on any processor.

The compiler only does so by itself in long loops. Each function here is written in numpy too, for
the interpreter. Vectors take +, - and *, also with numbers.
"""

import operator
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

WIDTH = 8
Vector = Any

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Type: Any = types.Type
_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_PICKS = ir.VectorType(ir.IntType(32), WIDTH)
_BITS = ir.IntType(WIDTH)


class _VectorType(_Type):  # type: ignore[misc]
    pass


_VECTOR = _VectorType("Vector")
register_model(_VectorType)(lambda manager, own: models.PrimitiveModel(manager, own, _DOUBLES))


def _operands(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """As vectors, if any of them is one, and else as floats."""
    operands = []
    for kind, value in zip(signature.args, arguments, strict=True):
        if kind != _VECTOR:
            value = context.cast(builder, value, kind, types.float64)
            if _VECTOR in signature.args:
                single = builder.insert_element(_DOUBLES(None), value, _PICKS.element(0))
                value = builder.shuffle_vector(single, single, _PICKS(None))
        operands.append(value)
    return operands


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, Any]:
    """Of the vector at an index of an array, and its type there."""
    (array, index), (array_type, index_type) = arguments[:2], signature.args[:2]
    first = context.make_array(array_type)(context, builder, array).data
    place = builder.gep(first, [context.cast(builder, index, index_type, types.intp)])
    stored = ir.VectorType(context.get_data_type(array_type.dtype), WIDTH)
    return builder.bitcast(place, stored.as_pointer()), stored


def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address, stored = _address(context, builder, signature, arguments)
    vector = builder.load(address, align=1)
    return vector if stored == _DOUBLES else builder.fpext(vector, _DOUBLES)


def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address, stored = _address(context, builder, signature, arguments)
    vector = arguments[2] if stored == _DOUBLES else builder.fptrunc(arguments[2], stored)
    builder.store(vector, address, align=1)
    return context.get_dummy_value()


def _prefetch(context: Any, builder: Any, *call: Any) -> Any:
    address = builder.bitcast(_address(context, builder, *call)[0], ir.IntType(8).as_pointer())
    hints = [ir.IntType(32)(hint) for hint in (0, 3, 1)]  # to read, into the nearest cache, data
    declared = ir.FunctionType(ir.VoidType(), [each.type for each in (address, *hints)])
    function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=declared)
    builder.call(function, [address, *hints])
    return context.get_dummy_value()


def _if_less(context: Any, builder: Any, *call: Any) -> Any:
    one, other, then, otherwise = _operands(context, builder, *call)
    return builder.select(builder.fcmp_ordered("<", one, other), then, otherwise)


def _total(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector, apart = arguments[0], WIDTH
    while apart := apart // 2:
        partners = _PICKS([place ^ apart for place in range(WIDTH)])
        vector = builder.fadd(vector, builder.shuffle_vector(vector, vector, partners))
    return builder.extract_element(vector, _PICKS.element(0))


def _any_less(context: Any, builder: Any, *call: Any) -> Any:
    is_less = builder.fcmp_ordered("<", *_operands(context, builder, *call))
    return builder.icmp_unsigned("!=", builder.bitcast(is_less, _BITS), _BITS(0))


def _compiled_as(emit: Any, result: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """`result` gives the type of a call from those of its arguments."""

    def register(function: _Function) -> _Function:
        type_callable(function)(lambda _: wraps(function)(result))
        lower_builtin(function, types.VarArg(types.Any))(emit)
        return function

    return register


@_compiled_as(_load, lambda *_: _VECTOR)
def load(array: Any, index: int) -> Vector:
    """The array must hold a whole vector from that index on."""
    return array[index + np.arange(WIDTH)].astype(np.float64)


@_compiled_as(_store, lambda *_: types.none)
def store(array: Any, index: int, vector: Vector) -> None:
    array[index + np.arange(WIDTH)] = vector


@_compiled_as(_prefetch, lambda *_: types.none)
def prefetch(array: Any, index: int) -> None:
    """Start to fetch from memory what will be loaded soon."""


@_compiled_as(lambda *_: _DOUBLES(list(range(WIDTH))), lambda: _VECTOR)
def places() -> Vector:
    return np.arange(WIDTH, dtype=np.float64)


@_compiled_as(_if_less, lambda *kinds: _VECTOR if _VECTOR in kinds else types.float64)
def if_less(one: Vector, other: Vector, then: Vector, otherwise: Vector) -> Vector:
    """Also for four numbers."""
    return np.where(one < other, then, otherwise)


@_compiled_as(_any_less, lambda *_: types.boolean)
def any_less(one: Vector, other: Vector) -> bool:
    return bool(np.any(one < other))


@_compiled_as(_total, lambda *_: types.float64)
def total(vector: Vector) -> float:
    while len(vector) > 1:
        vector = vector[: len(vector) // 2] + vector[len(vector) // 2 :]
    return float(vector[0])


def _define(operation: Any, instruction: str) -> None:
    def emit(context: Any, builder: Any, *call: Any) -> Any:
        return getattr(builder, instruction)(*_operands(context, builder, *call))

    type_callable(operation)(lambda _: lambda a, b: _VECTOR if _VECTOR in (a, b) else None)
    for pair in ((_VECTOR, _VECTOR), (_VECTOR, types.Number), (types.Number, _VECTOR)):
        lower_builtin(operation, *pair)(emit)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
