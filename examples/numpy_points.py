"""Fills NumPy arrays through ctypes: python3 numpy_points.py [LIBRARY]"""
import ctypes
import sys

import numpy as np
import numpy.typing as npt

Words = npt.NDArray[np.uint64]
APPLY_TSF, GRAY_REFLECTED = 0, 0

lib = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "libgraypath.so.1")
words = np.ctypeslib.ndpointer(np.uint64, flags="C_CONTIGUOUS")
lib.graypath_new.argtypes = [ctypes.c_void_p, ctypes.c_uint32, ctypes.c_int, ctypes.c_int]
lib.graypath_n_to_xy_array64.argtypes = [ctypes.c_void_p, words, ctypes.c_size_t, words, words]
lib.graypath_strerror.restype = ctypes.c_char_p


def check(status: int) -> None:
    if status != 0:
        raise ValueError(lib.graypath_strerror(status).decode())


def n_to_xy(n: Words, radix: int = 2) -> tuple[Words, Words]:
    x, y = np.empty_like(n), np.empty_like(n)
    path = ctypes.c_void_p()
    check(lib.graypath_new(ctypes.byref(path), radix, APPLY_TSF, GRAY_REFLECTED))
    try:
        check(lib.graypath_n_to_xy_array64(path, n, n.size, x, y))
    finally:
        lib.graypath_free(path)
    return x, y


if __name__ == "__main__":
    print(*n_to_xy(np.array([19, 123], dtype=np.uint64)))
