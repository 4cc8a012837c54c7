"""Mutation testing of the checkers: docs/development.md."""
