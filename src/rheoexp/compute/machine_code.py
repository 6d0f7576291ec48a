"""A stencil as vector machine code, by the LLVM that Numba brings.

Numba would take minutes over a network written out weight by weight, and would have to compile
each solver again for each law. This takes under a second, and the solvers `run` it by its address.
"""

import math
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core.typing import Signature
from numba.extending import intrinsic

from rheoexp.compute.kernel_cache import kernel
from rheoexp.compute.stencil import Cell, Stencil, Value
from rheoexp.compute.symbols import Node

LANES = 4  # points at a time. A kernel may overrun its range by LANES − 1 points
_REAL, _INDEX = ir.DoubleType(), ir.IntType(64)
# The arrays' addresses; the first point, and the end; the points in a row, and in a line along x.
_SIGNATURE = ir.FunctionType(ir.VoidType(), [_INDEX.as_pointer(), *[_INDEX] * 4])
_ARITHMETIC = {"+": "fadd", "-": "fsub", "*": "fmul", "/": "fdiv"}
_BUILT_IN = {"abs": "fabs", "log": "log", "pow": "pow", "sqrt": "sqrt"}
_EXP_LIMIT = 700  # arguments are clipped to ± this, where eˣ is still a normal double
_EXP_DEGREE = 12  # of Taylor's series, which leaves 2e-16 at ½ ln 2
_LN2_PARTS = (0.6931471803691238, 1.9082149292705877e-10)  # k times the first is exact
_MANTISSA_BITS, _EXPONENT_BIAS = 52, 1023  # of a double
_engines: list[binding.ExecutionEngine] = []  # code lives as long as its engine
_lock = threading.Lock()


@intrinsic
def run(_: Any, *given: Any) -> tuple[Signature, Callable[..., ir.Value]]:
    """run(kernel, addresses, start, end, row, line), inside a Numba function."""

    def call(context: Any, builder: Any, signature: Any, packed: Any) -> ir.Value:
        code, addresses, *sizes = (builder.extract_value(packed[0], k) for k in range(6))
        array = context.make_array(signature.args[0][1])(context, builder, addresses)
        builder.call(builder.inttoptr(code, _SIGNATURE.as_pointer()), [array.data, *sizes])
        return context.get_dummy_value()

    return types.void(types.StarArgTuple.from_types([types.unliteral(t) for t in given])), call


@kernel
def run_over(code: int, table: np.ndarray, start: int, end: int, row: int, line: int) -> None:
    """`run`, from Python: at points `start` to `end` of arrays with `row` points in each row."""
    run(code, table, start, end, row, line)


def addresses(*arrays: np.ndarray) -> np.ndarray:
    """What a kernel takes. The caller keeps the arrays alive."""
    return np.array([array.ctypes.data for array in arrays], np.int64)


def compile_stencil(stencil: Stencil, lanes: int = LANES) -> int:
    """The address of a kernel. A uniform cell that is added to holds `lanes` partial sums."""
    module = ir.Module()
    _Emitter(stencil, ir.Function(module, _SIGNATURE, "kernel"), lanes).emit()
    with _lock:
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        machine = binding.Target.from_triple(binding.get_process_triple()).create_target_machine(
            binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten(), opt=1, jit=True
        )
        engine = binding.create_mcjit_compiler(binding.parse_assembly(str(module)), machine)
        engine.finalize_object()
        _engines.append(engine)
        return int(engine.get_function_address("kernel"))


class _Emitter:
    def __init__(self, stencil: Stencil, function: ir.Function, lanes: int) -> None:
        self.stencil, self.function, self.lanes = stencil, function, lanes
        self.reals = ir.VectorType(_REAL, lanes)
        self.build = ir.IRBuilder(function.append_basic_block())
        self.cells = {node: cell for cell, node in stencil.reads.items()}
        self.values: dict[Node, ir.Value] = {}

    def emit(self) -> None:
        stencil, build, entry = self.stencil, self.build, self.build.block
        table, start, end, self.row, self.line = self.function.args
        used = {cell.array for cell in (*stencil.reads, *stencil.sets, *stencil.adds)}
        self.bases = {
            k: build.inttoptr(build.load(build.gep(table, [_INDEX(k)])), _REAL.as_pointer())
            for k in used
        }
        loop, done = self.function.append_basic_block(), self.function.append_basic_block()
        build.cbranch(build.icmp_signed("<", start, end), loop, done)
        build.position_at_end(loop)
        self.point = build.phi(_INDEX)
        sums: dict[Value, list[Cell]] = {}
        for cell, node in stencil.adds.items():
            sums.setdefault(node, []).extend([cell] * cell.uniform)
        needed = {*stencil.sets.values(), *stencil.adds.values()}
        for node in reversed(stencil.graph.nodes.values()):
            needed.update(node.operands if node in needed else ())
        for node in (*stencil.graph.nodes.values(), *stencil.reads.values()):
            if node in needed:
                self.value(node)
                for cell in sums.get(node, ()):  # at once, to free its register
                    self.store(cell, node, add=True)
        # All is read before anything is written, so that a kernel can work in place.
        for cell, value in stencil.sets.items():
            self.store(cell, value)
        for cell, value in stencil.adds.items():
            if not cell.uniform:
                self.store(cell, value, add=True)
        following = build.add(self.point, _INDEX(self.lanes))
        self.point.add_incoming(start, entry)
        self.point.add_incoming(following, loop)
        build.cbranch(build.icmp_signed("<", following, end), loop, done)
        build.position_at_end(done)
        build.ret_void()

    def place(self, cell: Cell) -> ir.Value:
        build = self.build
        if cell.uniform:
            offset = _INDEX(self.lanes * cell.row)
        else:
            down = build.mul(self.row, _INDEX(cell.row)), build.mul(self.line, _INDEX(cell.dy))
            offset = build.add(build.add(*down), build.add(self.point, _INDEX(cell.dx)))
        return build.bitcast(build.gep(self.bases[cell.array], [offset]), self.reals.as_pointer())

    def store(self, cell: Cell, value: Value, add: bool = False) -> None:
        place, vector = self.place(cell), self.value(value)
        if add:
            vector = self.arithmetic("+", self.build.load(place, align=8), vector)
        self.build.store(vector, place, align=8)

    def value(self, node: Value) -> ir.Value:
        if not isinstance(node, Node):
            return self.constant(node)
        if node not in self.values:
            cell = self.cells.get(node)
            self.values[node] = self.operate(node) if cell is None else self.load(cell)
        return self.values[node]

    def load(self, cell: Cell) -> ir.Value:
        build = self.build
        if not cell.uniform:
            return build.load(self.place(cell), align=8)
        number = build.load(build.gep(self.bases[cell.array], [_INDEX(cell.row)]))
        first = build.insert_element(self.reals(None), number, _INDEX(0))
        return build.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), self.lanes)(None))

    def arithmetic(self, symbol: str, left: ir.Value, right: ir.Value) -> ir.Value:
        return getattr(self.build, _ARITHMETIC[symbol])(left, right, flags=["contract"])

    def operate(self, node: Node) -> ir.Value:
        operation, operands = node.operation, [self.value(x) for x in node.operands]
        if operation in _ARITHMETIC:
            return self.arithmetic(operation, *operands)
        if operation in ("max", "min", ">"):
            test = self.build.fcmp_ordered("<" if operation == "min" else ">", *operands)
            choices = (self.constant(1), self.constant(0)) if operation == ">" else operands
            return self.build.select(test, *choices)
        if operation == "exp":
            return self.exp(*operands)
        if operation == "tanh":
            return self.tanh(*operands)
        if operation == "log1p":
            return self.log1p(*operands)
        if operation not in _BUILT_IN:
            raise NotImplementedError(f"a stencil cannot use {operation}")
        return self.call(_BUILT_IN[operation], *operands)

    def call(self, function: str, *operands: ir.Value) -> ir.Value:
        """One of LLVM's own functions."""
        module, name = self.function.module, f"llvm.{function}.v{self.lanes}f64"
        kind = ir.FunctionType(self.reals, [self.reals] * len(operands))
        known = module.globals.get(name) or ir.Function(module, kind, name)
        return self.build.call(known, operands)

    def log1p(self, x: ir.Value) -> ir.Value:
        """log(1 + x), plus the slope of the logarithm times what rounding took from 1 + x."""
        build, one = self.build, self.constant(1)
        whole = build.fadd(one, x)
        lost = build.fsub(x, build.fsub(whole, one))
        return build.fadd(self.call("log", whole), build.fdiv(lost, whole))

    def tanh(self, x: ir.Value) -> ir.Value:
        """m / (m + 2) for m = e²ˣ − 1, which is formed so that it keeps its digits near 0."""
        do = self.arithmetic
        power, rest = self.exp_parts(do("+", x, x))
        less_one = do("+", do("*", power, rest), do("-", power, self.constant(1)))
        return do("/", less_one, do("+", less_one, self.constant(2)))

    def exp(self, x: ir.Value) -> ir.Value:
        power, rest = self.exp_parts(x)
        return self.arithmetic("+", self.arithmetic("*", power, rest), power)

    def exp_parts(self, x: ir.Value) -> tuple[ir.Value, ir.Value]:
        """2ᵏ and eʳ − 1, for x = k ln 2 + r. LLVM would call the C library for each point."""
        build, do, wholes = self.build, self.arithmetic, ir.VectorType(_INDEX, self.lanes)
        for test, limit in (("<", self.constant(-_EXP_LIMIT)), (">", self.constant(_EXP_LIMIT))):
            x = build.select(build.fcmp_ordered(test, x, limit), limit, x)
        rounder = self.constant(1.5 * 2**_MANTISSA_BITS)  # adding it leaves k in the low bits
        shifted = do("+", do("*", x, self.constant(1 / math.log(2))), rounder)
        k = build.fsub(shifted, rounder)
        for part in _LN2_PARTS:
            x = do("-", x, do("*", k, self.constant(part)))
        series = self.constant(1 / math.factorial(_EXP_DEGREE))
        for power in range(_EXP_DEGREE - 1, 0, -1):
            series = do("+", do("*", series, x), self.constant(1 / math.factorial(power)))
        exponent = build.add(build.bitcast(shifted, wholes), wholes([_EXPONENT_BIAS] * self.lanes))
        bits = build.shl(exponent, wholes([_MANTISSA_BITS] * self.lanes))
        return build.bitcast(bits, self.reals), do("*", series, x)

    def constant(self, number: float) -> ir.Value:
        return self.reals([float(number)] * self.lanes)
