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

if ${CC:-cc} -O3 -march=native -DSTRINGZILLA -o $build/stringzilla $source/c/memmem.c 2>$build/stringzilla.log; then
    enter stringzilla $build/stringzilla
else
    skip stringzilla "it needs a C compiler, and StringZilla's headers from a system package"
fi

# A copy keeps Cargo.lock, which depends on the crate's source, out of the project.
cp -R $source/rust $build/
runners=$build/rust/target/release
build_crate() {
    crate=$1 debian=/usr/share/cargo/registry
    if [ "$crate" = memchr ] && ls -d $debian/memchr-* >/dev/null 2>&1; then
        set -- --offline --config 'source.crates-io.replace-with="debian"' --config "source.debian.directory=\"$debian\""
    else
        set -- --config net.retry=0
    fi
    rm -f "$build/rust/$crate/Cargo.lock"
    RUSTFLAGS="-C target-cpu=native" cargo build --release --manifest-path "$build/rust/$crate/Cargo.toml" \
        --target-dir $build/rust/target "$@" >"$build/$crate.log" 2>&1 && return
    skip "the $crate crate" "it needs cargo, and the crate from its registry; see $build/$crate.log"
    return 1
}
if build_crate memchr; then
    enter rust-memchr $runners/memchr-runner
fi
if build_crate aho-corasick; then
    enter rust-aho-corasick $runners/aho-corasick-runner
    enter rust-aho-corasick-dfa "$runners/aho-corasick-runner dfa"
fi
if build_crate daachorse; then
    enter daachorse $runners/daachorse-runner
    enter daachorse-chars "$runners/daachorse-runner chars"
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
