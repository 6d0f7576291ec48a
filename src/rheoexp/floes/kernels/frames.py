"""Changes of frame. Outlines are never moved: only the vertices that a test needs are."""

from rheoexp.compute.kernel_cache import inlined
from rheoexp.floes.kernels.records import Encounter, Frame, Point, Record


@inlined
def relative_frame(own: Encounter, other_cos: float, other_sin: float) -> Frame:
    """From the frame of floe j into that of floe i."""
    return Frame(
        own.cos * other_cos + own.sin * other_sin,
        own.cos * other_sin - own.sin * other_cos,
        own.cos * own.dx + own.sin * own.dy,
        own.cos * own.dy - own.sin * own.dx,
    )


@inlined
def inverse(frame: Frame) -> Frame:
    cos, sin, x, y = frame
    return Frame(cos, -sin, -cos * x - sin * y, sin * x - cos * y)


@inlined
def transform(frame: Frame, x: float, y: float) -> Point:
    return frame.x + frame.cos * x - frame.sin * y, frame.y + frame.sin * x + frame.cos * y


@inlined
def place(frame: Frame, vertex: Record) -> Point:
    return transform(frame, vertex.x, vertex.y)
