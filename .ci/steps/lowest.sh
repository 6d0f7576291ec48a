#!/usr/bin/env bash
# The quick tests on Python 3.13, with each dependency at the lowest version that we declare.
# Arguments go to pytest.
set -euo pipefail

prefix=${RHEOEXP_LOWEST:-${XDG_CACHE_HOME:-$HOME/.cache}/rheoexp/lowest}
pins=$(python3 -c '
import re, tomllib
for line in tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"]:
    print("==".join(re.match(r"([\w.-]+)>=([\w.]+)", line).groups()))')

if [[ ! -x $prefix/bin/python ]]; then
    if command -v micromamba > /dev/null; then  # its torch spares us gigabytes of CUDA
        torch=$(sed -n 's/^torch==//p' <<< "$pins")
        micromamba create -y -q -p "$prefix" -c conda-forge python=3.13 pip "pytorch=$torch=cpu_generic*"
    else
        python3.13 -m venv "$prefix"
    fi
fi
export PATH=$prefix/bin:$PATH OMP_NUM_THREADS=1
unset PYTHONPATH
echo "$pins" > "$prefix/lowest.txt"
python -m pip install -q --no-compile -c "$prefix/lowest.txt" -e '.[test]'
python -m pytest -q -n auto -p no:cacheprovider "$@"
