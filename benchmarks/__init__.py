"""Speed and memory, measured beside other programs. See docs/performance.md."""
