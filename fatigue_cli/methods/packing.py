"""Copy the marked values of an array side by side, eight at a time and with no jump."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

AT_ONCE = 8
"""Every array that `pack` reads or writes needs so many places to spare."""
_MARKED = (np.arange(256)[:, None] >> np.arange(AT_ONCE)) & 1
_MARKED_FIRST = np.argsort(-_MARKED, axis=1, kind="stable").tolist()
"""For each pattern of eight marks: the marked places, and then the others."""


def _pattern(_: Any, marks: Any, first: Any) -> Any:
    """The eight bytes from marks[first], each 0 or 1, as the bits of a number."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        eight = builder.load(_eight(context, builder, marks, *arguments), align=1)
        bits = builder.icmp_unsigned("!=", eight, eight.type(None))
        return builder.zext(builder.bitcast(bits, ir.IntType(AT_ONCE)), ir.IntType(64))

    return types.int64(marks, types.int64), generate


def _pack(_: Any, values: Any, first: Any, pattern: Any, packed: Any, count: Any) -> Any:
    """Add those of the eight from values[first] that the pattern marks to packed[:count].

    It gives the new count, and spoils up to eight places after that.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        source, start, bits, target, so_far = arguments
        eight = builder.load(_eight(context, builder, values, source, start), align=1)
        places = builder.load(builder.gep(_table(context, builder), [bits.type(0), bits]))
        has_avx2 = "+avx2" in context.codegen().magic_tuple()[2].split(",")
        moved = (_moved_at_once if has_avx2 else _moved_one_by_one)(builder, eight, places)
        builder.store(moved, _eight(context, builder, packed, target, so_far), align=1)
        return builder.add(so_far, builder.ctpop(bits))

    return types.int64(values, types.int64, types.int64, packed, types.int64), generate


def _moved_one_by_one(builder: Any, eight: Any, places: Any) -> Any:
    moved = eight
    for lane in map(ir.IntType(32), range(AT_ONCE)):
        value = builder.extract_element(eight, builder.extract_element(places, lane))
        moved = builder.insert_element(moved, value, lane)
    return moved


def _moved_at_once(builder: Any, eight: Any, places: Any) -> Any:
    """The instruction moves single floats. So a double goes in two halves."""
    singles = ir.VectorType(ir.FloatType(), AT_ONCE)
    kind = ir.FunctionType(singles, [singles, places.type])
    move = builder.module.declare_intrinsic("llvm.x86.avx2.permps", fnty=kind)
    if eight.type == singles:
        return builder.call(move, [eight, places])

    def chosen(first: Any, second: Any, lanes: list[int]) -> Any:
        return builder.shuffle_vector(
            first, second, ir.VectorType(ir.IntType(32), len(lanes))(lanes)
        )

    halves = builder.bitcast(eight, ir.VectorType(ir.FloatType(), 2 * AT_ONCE))
    low, high = (
        builder.call(move, [chosen(halves, halves, list(range(half, 2 * AT_ONCE, 2))), places])
        for half in (0, 1)
    )
    in_turn = [lane + half for lane in range(AT_ONCE) for half in (0, AT_ONCE)]
    return builder.bitcast(chosen(low, high, in_turn), eight.type)


def _eight(context: Any, builder: Any, kind: Any, array: Any, first: Any) -> Any:
    start = builder.gep(context.make_array(kind)(context, builder, array).data, [first])
    return builder.bitcast(start, ir.VectorType(start.type.pointee, AT_ONCE).as_pointer())


def _table(context: Any, builder: Any) -> Any:
    row = ir.VectorType(ir.IntType(32), AT_ONCE)
    rows = ir.ArrayType(row, len(_MARKED_FIRST))([row(places) for places in _MARKED_FIRST])
    return context.insert_unique_const(builder.module, "marked_first", rows)


pattern: Any = intrinsic(_pattern)
pack: Any = intrinsic(_pack)
