#!/usr/bin/env bash
# Installs what is missing on Debian: system packages, then the Python tools in .venv.
set -euo pipefail
cd "$(dirname "$0")/.."

# The first python3 on the PATH may not be the one that FreeCAD was built for.
debian_python=/usr/bin/python3
tools=scripts/python-tools.txt
stubs_numpy=2.3.5

fail() {
  echo "set-up: $*" >&2
  exit 1
}

missing_packages() {
  local installed
  installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
  sed '/^#/d' scripts/debian-packages.txt | grep --line-regexp --fixed-strings --invert-match "$installed" || true
}

install_packages() {
  command -v apt-get >/dev/null || fail "this needs Debian. For other systems, see docs/installing.md."
  local missing as_root=()
  mapfile -t missing < <(missing_packages)
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "install sudo, or as root: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  echo "set-up: installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One unreachable source need not stop an installation from the others.
  "${apt[@]}" update || echo "set-up: some package lists could not be refreshed"
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}"
}

install_tools() {
  local python=$venv/bin/python
  # The imports notice an environment that was made over other system packages.
  if cmp --silent $tools "$venv/installed.txt" && "$python" -c 'import jsonschema, meshio, xdist' 2>/dev/null; then
    return
  fi
  echo "set-up: installing the Python tools into $venv"
  $debian_python -m venv --system-site-packages "$venv"
  "$python" -m pip install --quiet --disable-pip-version-check --requirement $tools
  cp $tools "$venv/installed.txt"
}

# NumPy's type stubs differ from one release to the next, so mypy reads the same one on every host.
install_stubs() {
  [[ -d $(echo "$venv"-types/lib/*/site-packages/numpy-$stubs_numpy.dist-info) ]] && return
  $debian_python -m venv "$venv-types"
  "$venv-types/bin/python" -m pip install --quiet --disable-pip-version-check numpy==$stubs_numpy
}

check_host() {
  gmsh --version >/dev/null 2>&1 || fail "gmsh does not run. Reinstall Debian's gmsh package."
  "$venv/bin/python" -c 'from structural_workbench.host import load_freecad; load_freecad()' >/dev/null ||
    fail "FreeCAD does not load. Reinstall Debian's freecad package."
}

install_packages
venv=.venv/$($debian_python -c 'import sys; print("%d.%d" % sys.version_info[:2])')
install_tools
install_stubs
check_host
