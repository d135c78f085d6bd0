"""What the tests share: the installed command, the shipped tables, and the definition of a skyline."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
PLAYERS, HOTELS, PLANES, FLIGHTS = (ROOT / f"data/{it}.csv.gz" for it in ("players", "hotels", "planes", "flights"))
# Variants are started as `python3`, which must be this environment's.
ENVIRONMENT = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}", "SKYWANDER_DATA": ""}


def run(*words, status=0, **options):
    done = subprocess.run([*map(str, words)], capture_output=True, text=True, env=ENVIRONMENT, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def command(*words, **options):
    return run(BIN / "skywander", *words, **options)


def command_json(*words):
    return json.loads(command(*words, "--json").stdout)


def python(code, **options):
    return run(sys.executable, "-c", code, **options)


def plain_mask(rows):
    return np.array([not ((rows <= row).all(1) & (rows < row).any(1)).any() for row in rows], bool)


def plain_layers(rows):
    layers = np.zeros(len(rows), int)
    while len(left := np.flatnonzero(layers == 0)):
        layers[left[plain_mask(rows[left])]] = layers.max() + 1
    return layers
