"""Polynomials, log2 and exp2 in plain arithmetic.

A call to the C library stops the compiler from vectorising a loop. These have no call and no
branch, and are good to about 1e-13.
"""

from math import factorial, log, sqrt
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from fatigue_cli.compiled import inlined
from fatigue_cli.model.arrays import Floats

# log2 m = (2 / ln 2) atanh s with s = (m - 1)/(m + 1), as a series in s squared.
_LOG2_SERIES = tuple(2 / log(2) / (2 * k + 1) for k in range(8))
_EXP2_SERIES = tuple(log(2) ** k / factorial(k) for k in range(12))
_ROOT_HALF_BITS = int(np.float64(sqrt(0.5)).view(np.int64))
_ONE_BITS = 1023 << 52
_ALL_BUT_THE_SIGN = (1 << 63) - 1
_FRACTION_MASK = (1 << 52) - 1
# Adding this rounds a small number to an integer, which then stands in the lowest bits.
_ROUNDER = 1.5 * 2.0**52
_ROUNDER_BITS = int(np.float64(_ROUNDER).view(np.int64))
LARGEST_EXPONENT = 800.0


def _reinterpret(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))


_bits: Any = intrinsic(lambda _, number: (types.int64(types.float64), _reinterpret))
_number: Any = intrinsic(lambda _, bits: (types.float64(types.int64), _reinterpret))


def _polynomial(_: Any, coefficients: Any, x: Any) -> Any:
    """Sum of coefficients[k] x^k by Estrin's scheme, whose products do not wait on each other."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        multiply_add = builder.module.declare_intrinsic(
            "llvm.fmuladd", [double], ir.FunctionType(double, [double] * 3)
        )
        terms = [builder.extract_value(arguments[0], k) for k in range(len(coefficients))]
        power = arguments[1]
        while len(terms) > 1:
            pairs = zip(terms[::2], terms[1::2], strict=False)
            odd_one = terms[-1:] if len(terms) % 2 else []
            terms = [builder.call(multiply_add, [high, power, low]) for low, high in pairs]
            terms += odd_one
            power = builder.fmul(power, power)
        return terms[0]

    return types.float64(coefficients, types.float64), generate


def _either(_: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    """A conditional expression that never becomes a jump."""
    kind = types.unliteral(if_true)
    return kind(types.boolean, kind, kind), lambda _, builder, __, values: builder.select(*values)


def _extreme(name: str) -> Any:
    """Of two floats that are no NaN. A loop that keeps the extreme vectorises, unlike with max."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = arguments[0].type
        function = builder.module.declare_intrinsic(name, [kind], ir.FunctionType(kind, [kind] * 2))
        return builder.call(function, arguments, fastmath=("nnan", "nsz"))

    return intrinsic(lambda _, first, second: (first(first, first), generate))


higher: Any = _extreme("llvm.maxnum")
lower: Any = _extreme("llvm.minnum")
polynomial: Any = intrinsic(_polynomial)
either: Any = intrinsic(_either)


@inlined
def highest_size(values: Floats) -> float:
    """The highest |value|, or NaN if there is one. The bits of sizes sort as the sizes do.

    The compiler vectorises the highest of integers, and not that of floats.
    """
    highest = 0
    for i in range(len(values)):
        highest = max(highest, _bits(values[i]) & _ALL_BUT_THE_SIGN)
    return _number(highest)


@inlined
def log2(x: float) -> float:
    """For a finite x above 1e-307. Zero gives -1023, and a negative x gives nonsense."""
    shifted = _bits(x) + (_ONE_BITS - _ROOT_HALF_BITS)
    exponent = _number((shifted >> 52 & 0x7FF) + _ROUNDER_BITS) - (_ROUNDER + 1023)
    mantissa = _number((shifted & _FRACTION_MASK) + _ROOT_HALF_BITS)
    s = (mantissa - 1) / (mantissa + 1)
    return exponent + s * polynomial(_LOG2_SERIES, s * s)


@inlined
def exp2(x: float) -> float:
    """2^x, with x held within LARGEST_EXPONENT so that a damage sum cannot overflow."""
    x = min(max(x, -LARGEST_EXPONENT), LARGEST_EXPONENT)
    rounded = x + _ROUNDER
    fraction = x - (rounded - _ROUNDER)
    return polynomial(_EXP2_SERIES, fraction) * _number((_bits(rounded) << 52) + _ONE_BITS)
