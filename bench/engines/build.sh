#!/bin/sh
# Builds the runners whose toolchain and library are here, and prints the arguments
# that enter them in a run. Run it from the project's root.
set -u
source=bench/engines
build=$source/build
mkdir -p $build

enter() { printf '%s ' --engine "'$1=$2'"; }
skip() { echo "skipping $1: $2" >&2; }

# build_c NAME NEEDS ARGUMENT...
build_c() {
    name=$1 needs=$2
    shift 2
    if ${CC:-cc} -O2 -o "$build/$name" "$@" 2>"$build/$name.log"; then
        enter "$name" "$build/$name"
    else
        skip "$name" "it needs $needs"
    fi
}
build_c c-memmem "a C compiler (apt-get install gcc)" $source/c/memmem.c
# shellcheck disable=SC2046 # the flags are meant to split
build_c hyperscan "a C compiler and Hyperscan (apt-get install gcc pkg-config libhyperscan-dev)" \
    $source/c/hyperscan.c $(pkg-config --cflags --libs libhs 2>/dev/null)
build_c stringzilla "a C compiler, and StringZilla's headers from a system package" \
    -O3 -march=native -DSTRINGZILLA $source/c/memmem.c

# A copy keeps Cargo.lock, which depends on the crate's source, out of the project.
cp -pR $source/rust $build/
runners=$build/rust/target/release
cargo_build() {
    rm -f "$build/rust/$crate/Cargo.lock"
    RUSTFLAGS="-C target-cpu=native" cargo build --release --manifest-path "$build/rust/$crate/Cargo.toml" \
        --target-dir $build/rust/target "$@" >"$build/$crate.log" 2>&1
}
# build_crate NAME tries cargo's registry first, as Debian's versions are older.
build_crate() {
    crate=$1 debian=/usr/share/cargo/registry
    cargo_build --config net.retry=0 --config http.timeout=10 && return
    for packaged in "$debian/$crate"-[0-9]*; do
        [ -d "$packaged" ] || break
        set -- --offline --config 'source.crates-io.replace-with="debian"' --config "source.debian.directory=\"$debian\""
        case $packaged in */aho-corasick-0.*) set -- "$@" --features before-1 ;; esac
        cargo_build "$@" && echo "using Debian's ${packaged##*/}, as cargo's registry is out of reach" >&2 && return
    done
    skip "the $crate crate" "it needs cargo, and its registry or Debian's librust-$crate-dev; see $build/$crate.log"
    return 1
}
if build_crate memchr; then
    enter rust-memchr $runners/memchr-runner
fi
if build_crate aho-corasick; then
    enter rust-aho-corasick $runners/aho-corasick-runner
    enter rust-aho-corasick-dfa "$runners/aho-corasick-runner dfa"
    enter rust-packed "$runners/aho-corasick-runner packed"
fi
if build_crate daachorse; then
    enter daachorse $runners/daachorse-runner
    enter daachorse-chars "$runners/daachorse-runner chars"
fi

# The interpreter itself, as a version manager's shim is slow to start.
if python=$(python3 -c 'import sys; print(sys.executable)' 2>/dev/null); then
    enter python "\"$python\" -B $source/python/count.py"
else
    skip python "it needs python3 (apt-get install python3)"
fi

if command -v node >/dev/null; then
    enter node "node $source/node/indexof.js"
else
    skip node "it needs Node.js (apt-get install nodejs)"
fi

if javac -d $build/java $source/java/*.java 2>$build/java.log; then
    enter java "java -XX:+UseSerialGC -cp $build/java IndexOf"
else
    skip java "it needs a JDK (apt-get install default-jdk-headless)"
fi
