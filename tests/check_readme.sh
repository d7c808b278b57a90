#!/bin/bash
# Runs the README's command that starts with $1, as it is written, and types the README's example at its prompt.
# URL comes from the caller.
set -euo pipefail
readme=$(dirname "$0")/../README.rst
command=$(sed -n 's/^    \$ //p' "$readme" | awk -v start="$1" 'index($0, start) == 1')
output=$({ sed -n 's/^    sage: //p' "$readme"; echo 'print("Drawn:", figure)'; } | timeout 600 bash -c "$command" 2>&1) || true
if ! grep -q "Drawn: Plot of error rates" <<<"$output" || grep -q Traceback <<<"$output"; then
    echo "$output"
    exit 1
fi
echo "The README's example runs after: $command"
