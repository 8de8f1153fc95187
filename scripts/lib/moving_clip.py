#!/usr/bin/env python3
"""Writes a tiny 4:2:0 Y4M clip of the given bit depth: a noisy pattern that pans and zooms, under a moving square."""

import math
import random
import sys

WIDTH, HEIGHT, PICTURES = 128, 72, 9


def brightness(x: int, y: int, picture: int, component: int) -> float:
    if 0 <= x - 7 * picture < 24 and 0 <= y - 3 * picture < 24:
        return 0.9 if (x + y - 10 * picture) % 12 < 6 else 0.1
    zoom = 1 + 0.012 * picture
    u, v = x * zoom + 1.3 * picture, y * zoom - 0.6 * picture
    return 0.5 + 0.25 * math.sin(u / 9 + component) * math.cos(v / 7) + 0.1 * math.sin(u * v / 150)


def main(depth: int) -> None:
    noise = random.Random(1)
    colour, size = ("420mpeg2", 1) if depth == 8 else (f"420p{depth}", 2)
    write = sys.stdout.buffer.write
    write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F30:1 Ip C{colour}\n".encode())
    for picture in range(PICTURES):
        write(b"FRAME\n")
        for component, step in enumerate((1, 2, 2)):
            for y in range(0, HEIGHT, step):
                for x in range(0, WIDTH, step):
                    value = brightness(x, y, picture, component) + noise.uniform(-0.02, 0.02)
                    write(int(value * 2**depth).to_bytes(size, "little"))


if __name__ == "__main__":
    main(int(sys.argv[1]))
