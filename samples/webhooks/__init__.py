"""Sends webhooks. Shows type variables as operands: a builder, and a function decorator."""
