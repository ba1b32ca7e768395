"""The local web page. Its routes serve that page alone and are not a public API."""
