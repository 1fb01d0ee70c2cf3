"""Operations on finite numbers or lanes, in forms that the compiler can vectorise."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from fatigue_cli.methods.plane.lanes import LANES, WIDTH, widened

_FINITE = "nnan", "nsz"


def _calling(name: str, *operands: Any, flags: tuple[str, ...] = ()) -> Any:
    wide = LANES in operands

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        values = [widened(builder, value) for value in values] if wide else values
        shape = ir.FunctionType(values[0].type, [value.type for value in values])
        full_name = f"llvm.{name}.{f'v{WIDTH}' * wide}f64"
        function = cgutils.get_or_insert_function(builder.module, shape, full_name)
        return builder.call(function, values, fastmath=flags)

    taken = (value if value == LANES else types.float64 for value in operands)
    return (LANES if wide else types.float64)(*taken), generate


larger: Any = intrinsic(lambda _, a, b: _calling("maxnum", a, b, flags=_FINITE))
smaller: Any = intrinsic(lambda _, a, b: _calling("minnum", a, b, flags=_FINITE))
multiply_add: Any = intrinsic(lambda _, a, b, c: _calling("fmuladd", a, b, c))
with_sign: Any = intrinsic(lambda _, size, sign: _calling("copysign", size, sign))
