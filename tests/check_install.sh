#!/bin/bash
# Installs the committed package in a new environment outside the checkout, and decodes there.
# With the Python of an existing Sage as its argument, the environment sees that Sage.
# This uses the real Sage and compiler; install_routes.py tries many more routes with stand-ins.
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

leaves_sage_alone() {
    if ls env/lib/python*/site-packages | grep -iE '^(passagemath|numpy|scipy)'; then
        echo "these were installed on top of Sage" >&2
        exit 1
    fi
}

git clone --quiet "$checkout" source
if [ $# -gt 0 ]; then
    "$1" -m venv --system-site-packages env
    try "git+file://$checkout" "avx2|neon|portable"
    leaves_sage_alone
    # uv builds in an environment that hides Sage. The kernel does not matter here.
    env/bin/pip install --quiet uv
    CC=false env/bin/uv pip install --quiet --no-cache --reinstall --python env/bin/python ./source
    leaves_sage_alone
else
    python3 -m venv env
    env/bin/pip install --quiet build
    env/bin/python -m build --outdir dist source >build.log 2>&1 || { cat build.log; exit 1; }
    CC=false PIP_NO_CACHE_DIR=1 try dist/*.tar.gz sage
    env/bin/pip uninstall --quiet --yes sage_qbch
    URL=file://$(echo "$PWD"/dist/*.whl) "$checkout/tests/check_readme.sh" python3
    env/bin/python "$checkout/examples/demo.py" | grep -E "ran on the (avx2|neon|portable) path"
fi
