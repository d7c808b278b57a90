#!/bin/bash
# Installs the committed package in new environments outside the checkout, and decodes there.
# Usage: tests/check_install.sh [PYTHON_OF_AN_EXISTING_SAGE]
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH SAGE_QBCH_REQUIRE_KERNEL

# Installs $2 in the environment $1, and checks that it decodes on one of the paths $3.
try() {
    "$1/bin/pip" uninstall --quiet --yes sage_qbch 2>/dev/null
    "$1/bin/pip" install --quiet "$2"
    "$1/bin/python" "$checkout/examples/demo.py" | grep -E "ran on the ($3) path"
}

python3 -m venv fresh
fresh/bin/pip install --quiet build
git clone --quiet "$checkout" source
fresh/bin/python -m build --outdir dist source >build.log 2>&1 || { cat build.log; exit 1; }
try fresh dist/*.whl "avx2|portable"
try fresh "git+file://$checkout" "avx2|portable"
# The wheel was built from the sdist, so this time leave out the compiler.
CC=false PIP_NO_CACHE_DIR=1 try fresh dist/*.tar.gz sage

if [ $# -gt 0 ]; then
    "$1" -m venv --system-site-packages inside
    try inside dist/*.tar.gz "avx2|portable"
    if inside/bin/pip list 2>/dev/null | grep passagemath; then
        echo "passagemath was installed on top of Sage" >&2
        exit 1
    fi
fi
