"""Complete a tower for a gate: grow C1, shrink C2, and pad with idle qubits."""
