"""The benchmarks that scripts/benchmark runs. docs/performance.md has their method."""
