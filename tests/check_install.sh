#!/bin/bash
# Installs the committed package in a new environment outside the checkout, and decodes there.
# With the Python of an existing Sage as its argument, the environment sees that Sage.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH SAGE_QBCH_REQUIRE_KERNEL

# Installs $1, and checks that it decodes on one of the paths $2.
try() {
    env/bin/pip uninstall --quiet --yes sage_qbch 2>/dev/null
    env/bin/pip install --quiet "$1"
    env/bin/python "$checkout/examples/demo.py" | grep -E "ran on the ($2) path"
}

if [ $# -gt 0 ]; then
    "$1" -m venv --system-site-packages env
    try "git+file://$checkout" "avx2|portable"
    if env/bin/pip list 2>/dev/null | grep passagemath; then
        echo "passagemath was installed on top of Sage" >&2
        exit 1
    fi
else
    python3 -m venv env
    env/bin/pip install --quiet build
    git clone --quiet "$checkout" source
    env/bin/python -m build --outdir dist source >build.log 2>&1 || { cat build.log; exit 1; }
    try dist/*.whl "avx2|portable"
    # That wheel was built from the sdist, so this time leave out the compiler.
    CC=false PIP_NO_CACHE_DIR=1 try dist/*.tar.gz sage
fi
