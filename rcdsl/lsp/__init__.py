"""The language server. Only server.py knows the protocol; the rest works on text and offsets."""
