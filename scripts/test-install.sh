#!/usr/bin/env bash
# test-install.sh FOLDER
# Installs outside the checkout from the archive, the crates, the wheel and its source archive in FOLDER,
# and from a git URL by cargo. It uses each program in an empty folder.
# The builds reuse the dependencies in $CARGO_TARGET_DIR.
set -euo pipefail
packages=$(realpath "$1")
checkout=$PWD
target=${CARGO_TARGET_DIR:-$checkout/target}
version=$("$target/release/skywander" --version | cut -d ' ' -f 2)
work=$(mktemp -d)
# An install builds under the name of the checkout's own program, so that one is put back. Its Python
# module is removed, so that cargo builds it again.
cp "$target/release/skywander" "$work/checkout-program"
trap 'kill $(jobs -p) 2>/dev/null || true; mv -f "$work/checkout-program" "$target/release/skywander"
rm -rf "$work" "$target"/release/deps/libskywander_python.*' EXIT
quickly=(--config "$checkout/tests/unoptimised.toml")
# Most of these builds are unoptimised, so each runs one experiment of each paper, unless WHOLE_PROFILE is set.
experiments=(ranges-fig8d join-fig3 lens-nba)
[[ -z ${WHOLE_PROFILE:-} ]] || experiments=()
unset SKYWANDER_PAGES SKYWANDER_DATA SKYWANDER_PEERS

use() {
  local program=$1/bin/skywander address=
  cd "$(mktemp -d -p "$work")"
  printf 'day,price,hours,line\n1,5,9,a\n1,7,2,b\n2,6,8,a\n3,20,20,b\n' >trips.csv
  "$program" figures --profile smoke "${experiments[@]}" --format png,pdf
  test -s figures/index.html -a -s figures/lens-nba.pdf
  "$program" ranges trips.csv --by day --min price --min hours -b 2 | grep '1 to 2' >/dev/null
  test "$("$program" skyline trips.csv --min price --min hours | wc -l)" = 4
  "$program" query 'SELECT SUM(a.price) FROM t a JOIN t b USING (line)' --table t=trips.csv --algorithm exact | grep 76 >/dev/null
  "$program" serve trips.csv --port 0 >address.txt &
  for _ in {1..100}; do
    address=$(grep -o -m 1 'http://127.0.0.1:[0-9]*' address.txt) && break
    sleep 0.1
  done
  python3 -c 'import sys, urllib.request as web
page = web.build_opener(web.ProxyHandler({})).open(sys.argv[1] + "/lens").read()
assert b"<script" in page, "the pages are not built in"' "$address"
  kill $!
  cd "$work"
  echo "The install from $2 works."
}

cd "$work"
mkdir from-archive
tar -C from-archive --strip-components 1 -xzf "$packages/skywander-$version"-*.tar.gz
test -s from-archive/share/man/man1/skywander.1 -a -s from-archive/share/zsh/site-functions/_skywander
use "$work/from-archive" "the archive"

for crate in "$packages"/*-"$version".crate; do tar -xzf "$crate"; done
for part in core generators harness io query store; do
  echo "patch.crates-io.skywander-$part.path = '$PWD/skywander-$part-$version'"
done >parts.toml
cargo install --quiet --locked --path "skywander-$version" --config parts.toml "${quickly[@]}" --root from-crates --target-dir "$target"
use "$work/from-crates" "the crates"

cargo install --quiet --locked --git "file://$checkout" skywander "${quickly[@]}" --root from-git --target-dir "$target"
use "$work/from-git" "git"

python3 -m venv by-pip
export CARGO_TARGET_DIR=$target MATURIN_PEP517_ARGS=${quickly[*]}
for package in "$packages"/skywander-"$version"-*.whl "$packages/skywander-$version.tar.gz"; do
  by-pip/bin/pip install --quiet --disable-pip-version-check --no-cache-dir "$package"
  by-pip/bin/python -c 'import skywander; assert skywander.is_skyline([[1, 2], [2, 3]]).tolist() == [True, False]'
  use "$work/by-pip" "$package, by pip,"
  by-pip/bin/pip uninstall --quiet --yes skywander
done
# The builds from git and by pip have each been seen to work, and one more would take minutes.
by-pip/bin/pip install --disable-pip-version-check --dry-run "git+file://$checkout" | grep "Would install skywander-$version"
