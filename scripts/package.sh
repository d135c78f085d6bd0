#!/usr/bin/env bash
# package.sh FOLDER
# Writes the crates and the binary archive to FOLDER. `make package` builds the program first.
set -euo pipefail
out=$1
target=${CARGO_TARGET_DIR:-target}
program=$target/release/skywander
version=$("$program" --version | cut -d ' ' -f 2)
name=skywander-$version-$(rustc --print host-tuple)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# The built pages are in the crate but not in git, which cargo calls dirty. test-install.sh does the verifying.
cargo package --quiet --workspace --exclude skywander-python --locked --no-verify --allow-dirty
mkdir -p "$out"
cp "$target"/package/skywander{,-core,-generators,-harness,-io,-query,-store}-"$version".crate "$out"

root=$stage/$name
mkdir -p "$root"/{bin,share/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d,doc/skywander}}
cp "$program" "$root/bin"
strip "$root/bin/skywander"
"$program" completions bash >"$root/share/bash-completion/completions/skywander"
"$program" completions zsh >"$root/share/zsh/site-functions/_skywander"
"$program" completions fish >"$root/share/fish/vendor_completions.d/skywander.fish"
"$program" man "$root/share/man/man1"
cp -r README.md LICENSE CITATION.cff docs figures results full examples data "$root/share/doc/skywander"
python3 scripts/licences.py >"$root/share/doc/skywander/THIRD-PARTY.txt"
tar -C "$stage" -czf "$out/$name.tar.gz" "$name"
ls "$out"/*"$version"*
