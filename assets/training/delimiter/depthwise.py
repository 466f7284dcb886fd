"""The middle of a block (leaky ReLU, three dilated taps, leaky ReLU) in one pass, which halves the time to train."""

import numba
import numpy as np
import torch
from songs import Sound
from torch import Tensor
from torch.autograd.function import FunctionCtx

LEAK = np.float32(0.1)


def forward(x: Sound, taps: Sound, dilation: int, out: Sound) -> None:
    """`x` is by example, frame and channel. The last row of `taps` is the bias."""
    for n in range(x.shape[0]):
        for t in range(x.shape[1]):
            row = out[n, t]
            for c in range(len(row)):
                row[c] = taps[3, c]
            for k in range(3):
                if 0 <= t + (k - 1) * dilation < x.shape[1]:
                    source = x[n, t + (k - 1) * dilation]
                    for c in range(len(row)):
                        row[c] += taps[k, c] * max(source[c], LEAK * source[c])
            for c in range(len(row)):
                row[c] = max(row[c], LEAK * row[c])


def backward(x: Sound, taps: Sound, dilation: int, inner: Sound, of_x: Sound, of_taps: Sound) -> None:
    """`inner` is the gradient before the second leaky ReLU."""
    for n in range(x.shape[0]):
        for t in range(x.shape[1]):
            row, source = of_x[n, t], x[n, t]
            for c in range(len(row)):
                row[c] = 0
                of_taps[3, c] += inner[n, t, c]
            for k in range(3):
                if 0 <= t - (k - 1) * dilation < x.shape[1]:
                    later = inner[n, t - (k - 1) * dilation]
                    for c in range(len(row)):
                        row[c] += taps[k, c] * later[c]
                        of_taps[k, c] += later[c] * max(source[c], LEAK * source[c])
            for c in range(len(row)):
                row[c] *= np.float32(1) if source[c] > 0 else LEAK


compiled_forward, compiled_backward = (numba.njit(each, fastmath=True) for each in (forward, backward))


class Depthwise(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(context: FunctionCtx, x: Tensor, taps: Tensor, dilation: int) -> Tensor:
        out = torch.empty_like(x)
        compiled_forward(x.numpy(), taps.numpy(), dilation, out.numpy())
        context.save_for_backward(x, taps, out)
        context.dilation = dilation
        return out

    @staticmethod
    def backward(context: FunctionCtx, gradient: Tensor) -> tuple[Tensor, Tensor, None]:
        x, taps, out = context.saved_tensors
        inner = torch.ops.aten.leaky_relu_backward(gradient, out, float(LEAK), True).contiguous()
        of_x, of_taps = torch.empty_like(x), torch.zeros_like(taps)
        compiled_backward(x.numpy(), taps.numpy(), context.dilation, inner.numpy(), of_x.numpy(), of_taps.numpy())
        return of_x, of_taps, None
