"""The numba kernels for the TSP and the QAP: arrays in, arrays out."""
