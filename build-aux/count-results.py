"""Counts the TAP results in Meson's JSON test logs, which come on standard input."""

import json
import sys


def count(log: list[str]) -> tuple[int, int]:
    passed = failed = 0
    for entry in map(json.loads, log):
        lines: list[str] = entry["stdout"].splitlines()
        failures = sum(line.startswith("not ok ") for line in lines)
        passed += sum(line.startswith("ok ") and "# SKIP" not in line for line in lines)
        failed += max(failures, entry["result"] != "OK")
    return passed, failed


if __name__ == "__main__":
    print("{} passed, {} failed".format(*count(sys.stdin.readlines())))
