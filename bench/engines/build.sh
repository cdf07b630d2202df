#!/bin/sh
# Builds the runners whose toolchain is here, and prints the arguments that
# enter them in a run. Run it from the project's root.
set -u
source=bench/engines
build=$source/build
mkdir -p $build

enter() { printf '%s ' --engine "'$1=$2'"; }
skip() { echo "skipping $1: $2" >&2; }

if ${CC:-cc} -O2 -o $build/memmem $source/c/memmem.c 2>$build/memmem.log; then
    enter c-memmem $build/memmem
else
    skip c-memmem "it needs a C compiler (apt-get install gcc)"
fi

# shellcheck disable=SC2046 # the flags are meant to split
if ${CC:-cc} -O2 -o $build/hyperscan $source/c/hyperscan.c $(pkg-config --cflags --libs libhs 2>/dev/null) 2>$build/hyperscan.log; then
    enter hyperscan $build/hyperscan
else
    skip hyperscan "it needs a C compiler and Hyperscan (apt-get install gcc pkg-config libhyperscan-dev)"
fi

# A copy keeps Cargo.lock, which depends on the crate's source, out of the project.
rm -rf $build/rust/Cargo.lock && cp -R $source/rust $build/
debian=/usr/share/cargo/registry
if ls -d $debian/memchr-* >/dev/null 2>&1; then
    set -- --offline --config 'source.crates-io.replace-with="debian"' --config "source.debian.directory=\"$debian\""
else
    set -- --config net.retry=0
fi
if cargo build --release --manifest-path $build/rust/Cargo.toml --target-dir $build/rust/target "$@" >$build/rust.log 2>&1; then
    enter rust-memchr $build/rust/target/release/memchr-runner
else
    skip rust-memchr "it needs cargo and the memchr crate (apt-get install cargo librust-memchr-dev); see $build/rust.log"
fi

# The interpreter itself, as a version manager's shim is slow to start.
if python=$(python3 -c 'import sys; print(sys.executable)' 2>/dev/null); then
    enter python "\"$python\" -I -S $source/python/count.py"
else
    skip python "it needs python3 (apt-get install python3)"
fi

if command -v node >/dev/null; then
    enter node "node $source/node/indexof.js"
else
    skip node "it needs Node.js (apt-get install nodejs)"
fi

printf '%s ' --suite $source/peers.toml
if [ -r /usr/share/dict/words ]; then
    printf '%s ' --suite $source/dictionary.toml
else
    skip "the dictionary cases" "they need /usr/share/dict/words (apt-get install wamerican)"
fi
