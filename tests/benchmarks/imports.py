"""How long `donors import` takes as the file grows: python -m tests.benchmarks.imports

Each figure is one whole command in a new process, with its backup and its save.
"""

import random
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from bdas_tui.domain.blood import KNOWN_TYPES
from bdas_tui.files.writing import write_table

SIZES = (12_500, 25_000, 50_000)
HEADERS = ("Nome", "Cognome", "Sesso", "Gruppo", "Nascita", "Telefono", "Ultima donazione")
# Few names, so that every donor has many namesakes to be told apart from.
FIRST_NAMES = ("Niccolò", "Ayşe", "Giulia", "Ömer", "Zoë", "Luca", "Elif", "Noè")
SURNAMES = ("Esempio", "Örnek", "Prova", "Sample", "Deneme", "Campione")


def made_up_rows(count):
    chance = random.Random(count)
    for number in range(count):
        born = date(1962, 1, 1) + timedelta(number % 15_000)
        gave = date(2024, 1, 1) + timedelta(chance.randrange(700))
        yield [
            *(chance.choice(FIRST_NAMES), SURNAMES[number // 15_000]),
            *(chance.choice("FM"), chance.choice(KNOWN_TYPES), f"{born:%d/%m/%Y}"),
            *(f"0555 {number:07}", f"{gave:%d/%m/%Y}"),
        ]


def seconds_for(clinic, *arguments):
    command = [sys.executable, "-c", "from bdas_tui.cli.main import run; run()"]
    started = time.perf_counter()
    subprocess.run([*command, "--data", clinic, *arguments], check=True, capture_output=True)
    return time.perf_counter() - started


def main():
    print("| Format | Donors | Import, s | Per 1,000, against the smallest | Again, s |")
    print("|---|---:|---:|---:|---:|")
    for suffix in ("csv", "xlsx"):
        smallest = None
        for size in SIZES:
            with tempfile.TemporaryDirectory() as folder:
                clinic, file = Path(folder, "clinic"), Path(folder, f"donors.{suffix}")
                write_table(file, HEADERS, made_up_rows(size))
                seconds_for(clinic, "init")
                first, again = (seconds_for(clinic, "donors", "import", file) for _ in range(2))
            smallest = smallest or first / size
            growth = first / size / smallest
            print(f"| {suffix} | {size:,} | {first:.1f} | {growth:.2f} | {again:.1f} |", flush=True)


if __name__ == "__main__":
    main()
