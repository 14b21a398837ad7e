"""The lessons as a site: `build` writes it, and `runtime/` runs in it. See docs/book.md."""
