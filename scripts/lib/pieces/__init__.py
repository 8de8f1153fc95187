"""The parts of scripts/encode-in-pieces. See docs/pieces.md."""
