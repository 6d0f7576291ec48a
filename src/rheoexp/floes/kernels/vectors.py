"""Moves between records and lanes, eight at a time, which the compiler would make one by one.

A table is an array of records. Its lanes are one record with the same fields, each `LANES` wide.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from rheoexp.compute.kernel_cache import inlined
from rheoexp.floes.kernels.records import LANES, Index, Record

intrinsic: Any = extending.intrinsic
EIGHT = np.uint64(8)
_SINGLE, _DOUBLE = ir.FloatType(), ir.DoubleType()


def _shuffle(builder: Any, first: Any, second: Any, picks: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(ir.IntType(32), len(picks)), picks)
    return builder.shuffle_vector(first, second, mask)


def _transpose(builder: Any, vectors: list[Any]) -> list[Any]:
    """Four vectors of eight, as two 4 × 4 matrices side by side."""
    for _ in range(2):
        vectors = [
            _shuffle(
                builder, vectors[k], vectors[k + 2], [half + p for p in (0, 8, 1, 9, 4, 12, 5, 13)]
            )
            for k in (0, 1)
            for half in (0, 2)
        ]
    return vectors


def _pointer(builder: Any, base: Any, kind: Any, count: int, *offsets: Any) -> Any:
    """To `count` numbers of one kind, that many `offsets` of them from `base`."""
    pointer = builder.bitcast(base, kind.as_pointer())
    for offset in offsets:
        pointer = builder.gep(
            pointer, [ir.IntType(64)(offset) if isinstance(offset, int) else offset]
        )
    return builder.bitcast(pointer, ir.VectorType(kind, count).as_pointer())


def _rows(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """Pointers to the eight records of a table that rows[lane:] name."""
    table, rows = (
        context.make_array(kind)(context, builder, value).data
        for kind, value in zip(signature.args[:2], arguments, strict=False)
    )
    rows = builder.gep(rows, [arguments[2]])
    indices = [builder.load(builder.gep(rows, [ir.IntType(64)(k)])) for k in range(8)]
    return [builder.gep(table, [builder.zext(index, ir.IntType(64))]) for index in indices]


@intrinsic
def _gather(_: Any, table: Any, rows: Any, lane: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        records = _rows(context, builder, signature, arguments)
        for first in range(0, len(table.dtype.fields), 4):
            fours = [
                builder.load(_pointer(builder, r, _SINGLE, 4, first), align=4) for r in records
            ]
            eights = [_shuffle(builder, fours[k], fours[k + 4], list(range(8))) for k in range(4)]
            for field, values in enumerate(_transpose(builder, eights), first):
                place = _pointer(builder, arguments[3], _SINGLE, 8, field * LANES, arguments[2])
                builder.store(values, place, align=4)

    return types.void(table, rows, lane, lanes), emit


@intrinsic
def _scatter(_: Any, table: Any, rows: Any, lane: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        places = [
            _pointer(builder, arguments[3], _SINGLE, 8, k * LANES, arguments[2]) for k in range(4)
        ]
        eights = _transpose(builder, [builder.load(place, align=4) for place in places])
        for k, record in enumerate(_rows(context, builder, signature, arguments)):
            four = _shuffle(
                builder, eights[k % 4], eights[k % 4], [k // 4 * 4 + n for n in range(4)]
            )
            place = _pointer(builder, record, _DOUBLE, 4)
            total = builder.fadd(
                builder.load(place, align=8), builder.fpext(four, ir.VectorType(_DOUBLE, 4))
            )
            builder.store(total, place, align=8)

    return types.void(table, rows, lane, lanes), emit


@intrinsic
def prefetch(_: Any, table: Any, row: Any, offset: Any) -> Any:
    """Start to load what lies `offset` bytes past a row's start. No address is an error."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(table)(context, builder, arguments[0]).data
        start = builder.gep(data, [context.cast(builder, arguments[1], row, types.int64)])
        place = builder.gep(builder.bitcast(start, ir.IntType(8).as_pointer()), [arguments[2]])
        flag = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [place.type, flag, flag, flag])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [place, flag(0), flag(2), flag(1)])  # to read data, into L2

    return types.void(table, row, types.int64), emit


@inlined
def gather(table: np.ndarray, rows: np.ndarray, count: Index, lanes: Record) -> None:
    """Copy `count` rows, rounded up to eights, of four or eight fields in single precision."""
    for lane in range(np.uint64(0), count, EIGHT):
        _gather(table, rows, lane, lanes)


@inlined
def scatter(table: np.ndarray, rows: np.ndarray, count: Index, lanes: Record) -> None:
    """Add to `count` rows, rounded up to eights, of four fields in double precision."""
    for lane in range(np.uint64(0), count, EIGHT):
        _scatter(table, rows, lane, lanes)
