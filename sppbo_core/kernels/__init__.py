"""The numba kernels for the TSP and the QAP: arrays in, arrays out.

`vectors`, `finish`, `three_opt`, `exchanges` and `walk` serve `beyond/`, and can be skipped.
"""
