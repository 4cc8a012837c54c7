"""Proves that the kernels equal the definition. docs/proof.md says how."""
