"""The path and the sizes that the headline figures are for."""

DEFAULT = "2-TsF-reflected"
WORKLOADS = ("range", "array", "inverse")
L1, L2, MEMORY = 2048, 32768, 1 << 26
