#!/usr/bin/env bash
# test-wheel.sh FOLDER ENVIRONMENT [ARGUMENTS OF PYTEST]
# Installs the wheel in FOLDER into a fresh Python environment, and checks it there with no Rust on the PATH.
set -euo pipefail
wheel=$(realpath "$1"/skywander-*.whl)
environment=$(realpath -m "$2")
shift 2

python3 -m venv --clear "$environment"
PATH=$environment/bin:$(tr : '\n' <<<"$PATH" | while read -r folder; do [[ -x $folder/cargo && ! -x $folder/bash ]] || echo "$folder"; done | paste -s -d :)
pip install --quiet --disable-pip-version-check "$wheel[dask]" -r python/tests/requirements.txt

# Here, since types are checked against those of the libraries that are installed.
mypy python/skywander python/_skywander_command python/bench examples/decorated
pytest --quiet "$@"
