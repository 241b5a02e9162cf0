"""An oracle for Pellucid: read n on a line, print G(n) on a line. Print ? for a value not known."""
import sys

g = [0]
for line in sys.stdin:
    n = int(line)
    while len(g) <= n <= 10**7:
        g.append(len(g) - g[g[-1]])
    print(g[n] if n < len(g) else "?", flush=True)
