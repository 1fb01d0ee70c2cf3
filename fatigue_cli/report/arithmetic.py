"""The value of a formula, as a pocket calculator gives it. Formulas are ours, never a user's."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import cache

_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "Gamma": math.gamma,
    "abs": math.fabs,
    "min": min,
    "max": max,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "asin": lambda sine: math.degrees(math.asin(sine)),
    "atan2": lambda y, x: math.degrees(math.atan2(y, x)),
}


def evaluate(formula: str, values: Mapping[str, float]) -> float:
    """Powers are written with ^, and angles are in degrees. It is NaN where it has no value."""
    try:
        return _value(_parsed(formula), {"pi": math.pi, **values})
    except (ArithmeticError, ValueError):
        return math.nan


@cache
def _parsed(formula: str) -> ast.expr:
    return ast.parse(formula.replace("^", "**"), mode="eval").body


def _value(node: ast.expr, values: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int(number) | float(number)):
            return float(number)
        case ast.Name(id=symbol):
            return values[symbol]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand, values)
        case ast.BinOp(left=left, op=sign, right=right):
            above, below = _value(left, values), _value(right, values)
            if isinstance(sign, ast.Div) and below == 0 and above > 0:
                return math.inf  # The life that goes with no damage.
            return _OPERATORS[type(sign)](above, below)
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _FUNCTIONS[name](*(_value(argument, values) for argument in arguments))
    raise SyntaxError(f"{ast.unparse(node)} is no arithmetic")
