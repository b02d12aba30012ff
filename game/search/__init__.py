"""Small games solved exactly, and the certificates that prove the result."""
