#!/bin/bash
# Installs the package from a clone's URL into a fresh environment, and runs the README's example.
# pip goes by way of a wheel. The test looks at what is installed, so it builds without optimisation.
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"${PYTHON:-/usr/bin/python3}" -m venv --system-site-packages environment
CFLAGS=-O0 environment/bin/pip install --quiet --no-index "git+file://$top"
sed -e '1,/^...python$/d' -e '/^...$/,$d' "$top/README.md" >example.py
environment/bin/python -I example.py | grep -Fx 'optimal [1. 1.] False'
test -f environment/lib/python3*/site-packages/mnqp/py.typed
