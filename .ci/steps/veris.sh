#!/usr/bin/env bash
# The tests that need the `veris` extra, on Python 3.12. Arguments go to pytest.
# The environment leaves out torch and MLflow, which these tests do not import.
set -euo pipefail

prefix=${RHEOEXP_VERIS:-${XDG_CACHE_HOME:-$HOME/.cache}/rheoexp/veris-python}
mapfile -t extra < <(python3 -c '
import tomllib
project = tomllib.load(open("pyproject.toml", "rb"))["project"]
print(*project["optional-dependencies"]["veris"], sep="\n")')

if ! "$prefix/bin/python" -m pip --version > /dev/null 2>&1; then
    PYENV_VERSION=3.12 python3.12 -m venv "$prefix" ||
        micromamba create -y -q -p "$prefix" -c conda-forge python=3.12 pip
fi
export PATH=$prefix/bin:$PATH PYTHONPATH=$PWD/src OMP_NUM_THREADS=1
python -m pip install -q --no-compile -c constraints.txt "${extra[@]}" \
    filelock hypothesis numba psutil pytest pytest-xdist scipy
python -c 'import rheoexp.hosts.veris'  # or the tests would be skipped
python -m pytest -q -n 2 -p no:cacheprovider -m slow -k 'veris or jax' \
    tests/hosts tests/rheology/test_compressible_export.py "$@"
