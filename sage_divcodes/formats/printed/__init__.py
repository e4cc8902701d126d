"""Codes as people type them and programs print them.

1. ``prose`` removes the comments that are no labels, and ``tokens`` cuts up the rest.
2. ``wrappers`` takes off the syntax around the rows, and ``columns`` those that are no qubits.
3. ``rows`` and ``labels`` tell which pieces are rows; ``layout`` accounts for all the others.
4. ``bits``, ``pauli_tables`` and ``quaternary`` read one notation each, and ask ``evidence``.
"""
