#!/usr/bin/env bash
# build-times.sh FOLDER
# Times the builds that docs/install.md lists, on a clone of the last commit in the new FOLDER.
set -euo pipefail
git clone --quiet "$(dirname "$0")/.." "$1/skywander"
cd "$1/skywander"
unset CARGO_TARGET_DIR
cargo fetch --quiet --locked

timed() {
  local label=$1 start=$SECONDS
  shift
  "$@" >build.log 2>&1 || { cat build.log >&2; exit 1; }
  printf '%4d s  %s\n' $((SECONDS - start)) "$label"
}

timed "first make binary" make binary

for file in src/cli/output.rs crates/harness/src/statistics.rs crates/io/src/source/open.rs crates/query/src/join/method.rs \
  crates/core/src/skyline/mod.rs generators/src/points.rs; do
  # A new statement in the file's first public function. It also moves every line below it.
  sed -i -E '0,/^ *pub fn .*\{$/s//&\nstd::hint::black_box(0);/' "$file"
  git diff --quiet -- "$file" && { echo "$file has no function to edit." >&2; exit 1; }
  timed "after an edit to $file" make binary
done

mkdir -p ../variant/src
cp examples/skyline_variant.rs ../variant/src/main.rs
cd ../variant
cat >Cargo.toml <<'END'
[package]
name = "variant"
edition = "2024"

[dependencies]
skywander = { package = "skywander-core", path = "../skywander/crates/core" }

[workspace]
END
cargo fetch --quiet
timed "first build of a variant on skywander-core" cargo build --release
