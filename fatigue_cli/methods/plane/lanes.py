"""Four numbers that kernels treat as one, in the processor's vector registers.

The compiler vectorises only the innermost loop, which here is over a few steps and ends in a
reduction. With lanes, a kernel follows four planes through all of its work at once. They have
+ - * / and >, with each other and with plain numbers. A comparison gives flags, which have &.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 4
Lanes = Any
_DOUBLES, _INTEGERS = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(ir.IntType(64), WIDTH)
_STORED = {"lanes": _DOUBLES, "flags": ir.VectorType(ir.IntType(1), WIDTH)}


class _Vector(types.Type):  # type: ignore[misc]
    """Lanes or flags, by its name."""


register_model(_Vector)(lambda manager, own: models.PrimitiveModel(manager, own, _STORED[own.name]))
LANES, _FLAGS = _Vector("lanes"), _Vector("flags")


def _packed(builder: Any, values: Any, kind: Any = _DOUBLES) -> Any:
    vector = kind(ir.Undefined)
    for place, value in enumerate(values):
        vector = builder.insert_element(vector, value, ir.IntType(32)(place))
    return vector


def widened(builder: Any, value: Any) -> Any:
    """A plain number in every lane. Lanes stay as they are."""
    if isinstance(value.type, ir.VectorType):
        return value
    if isinstance(value.type, ir.IntType):
        value = builder.sitofp(value, ir.DoubleType())
    return _packed(builder, [value] * WIDTH)


def _define(symbol: Any, result: Any, emit: Callable[..., Any], of: Any = LANES) -> None:
    type_callable(symbol)(lambda _: lambda a, b: result if of in (a, b) else None)
    for pair in ((of, of), (of, types.Number), (types.Number, of)):
        lower_builtin(symbol, *pair)(
            lambda _, builder, __, values: emit(builder, *(widened(builder, v) for v in values))
        )


_define(operator.add, LANES, ir.IRBuilder.fadd)
_define(operator.sub, LANES, ir.IRBuilder.fsub)
_define(operator.mul, LANES, ir.IRBuilder.fmul)
_define(operator.truediv, LANES, ir.IRBuilder.fdiv)
_define(operator.gt, _FLAGS, lambda builder, a, b: builder.fcmp_ordered(">", a, b))
_define(operator.and_, _FLAGS, ir.IRBuilder.and_, _FLAGS)


def _emitting(signature: Any, emit: Callable[..., Any]) -> Any:
    return signature, lambda _, builder, __, values: emit(builder, *values)


def _any(builder: Any, flags: Any) -> Any:
    return builder.icmp_unsigned(
        "!=", builder.bitcast(flags, ir.IntType(WIDTH)), ir.IntType(WIDTH)(0)
    )


def _tag(builder: Any, numbers: Any, tag: Any, mask: Any) -> Any:
    others, tags = (_packed(builder, [v] * WIDTH, _INTEGERS) for v in (builder.not_(mask), tag))
    kept = builder.and_(builder.bitcast(numbers, _INTEGERS), others)
    return builder.bitcast(builder.or_(kept, tags), _DOUBLES)


def _place(context: Any, builder: Any, signature: Any, array: Any, row: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, array).data
    return builder.gep(data, [builder.mul(row, row.type(WIDTH))])


def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    first = _place(context, builder, signature, *values)
    return builder.load(builder.bitcast(first, _DOUBLES.as_pointer()), align=8)


def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    first = _place(context, builder, signature, *values[:2])
    builder.store(values[2], builder.bitcast(first, _DOUBLES.as_pointer()), align=8)
    return context.get_dummy_value()


def _gather(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array, tags, mask = values
    bits, results = builder.bitcast(tags, _INTEGERS), []
    for k in range(WIDTH):
        row = builder.and_(builder.extract_element(bits, ir.IntType(32)(k)), mask)
        first = _place(context, builder, signature, array, row)
        results.append(builder.load(cgutils.gep(builder, first, k)))
    return _packed(builder, results)


_WHOLE, _NUMBER = types.int64, types.float64
lanes_of: Any = intrinsic(
    lambda _, a, b, c, d: _emitting(LANES(*[_NUMBER] * WIDTH), lambda to, *v: _packed(to, v))
)
lane: Any = intrinsic(
    lambda _, lanes, k: _emitting(_NUMBER(LANES, _WHOLE), ir.IRBuilder.extract_element)
)
where: Any = intrinsic(lambda _, flags, a, b: _emitting(LANES(flags, a, b), ir.IRBuilder.select))
any_of: Any = intrinsic(lambda _, flags: _emitting(types.boolean(_FLAGS), _any))

load_row: Any = intrinsic(lambda _, array, row: (LANES(array, _WHOLE), _load))
store_row: Any = intrinsic(lambda _, array, row, lanes: (types.void(array, _WHOLE, LANES), _store))
"""Of a contiguous array (rows, WIDTH)."""

tagged: Any = intrinsic(lambda _, lanes, row, mask: _emitting(LANES(LANES, _WHOLE, _WHOLE), _tag))
"""With a row in their last bits, those of `mask`. The largest of many then tells its own row."""
at_tags: Any = intrinsic(lambda _, array, tags, mask: (LANES(array, LANES, _WHOLE), _gather))
"""From each column of such an array, the row that its lane is tagged with."""
