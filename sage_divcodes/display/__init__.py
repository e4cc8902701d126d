"""Tables, LaTeX and figures."""
