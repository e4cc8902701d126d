"""The paper's tables, and tables of a user's codes."""
