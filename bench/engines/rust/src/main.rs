//! The memchr crate's prebuilt `memmem::Finder`, behind rebar's runner protocol.

use memchr::memmem::Finder;
use std::collections::HashMap;
use std::error::Error;
use std::hint::black_box;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Records<'a> = HashMap<&'a str, Vec<&'a [u8]>>;

fn parse(mut input: &[u8]) -> Result<Records<'_>> {
    let mut records = Records::new();
    while !input.is_empty() {
        let mut parts = input.splitn(3, |&b| b == b':');
        let mut next = || parts.next().ok_or("a record is cut off");
        let key = std::str::from_utf8(next()?)?;
        let length: usize = std::str::from_utf8(next()?)?.parse()?;
        let rest = next()?;
        input = rest.get(length + 1..).ok_or("a record is cut off")?;
        records.entry(key).or_default().push(&rest[..length]);
    }
    Ok(records)
}

fn unescape(mut pattern: &[u8]) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    loop {
        let (byte, rest) = match pattern {
            [] => return Ok(out),
            [b'\\', b'x', a, b, rest @ ..] => (u8::from_str_radix(std::str::from_utf8(&[*a, *b])?, 16)?, rest),
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b'r', rest @ ..] => (b'\r', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', b'0', rest @ ..] => (0, rest),
            [b'\\', b'\\', rest @ ..] => (b'\\', rest),
            [byte, rest @ ..] => (*byte, rest),
        };
        out.push(byte);
        pattern = rest;
    }
}

fn main() -> Result<()> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    let records = parse(&input)?;
    let one = |key: &str| match records.get(key).map(Vec::as_slice) {
        Some([value]) => Ok(*value),
        _ => Err(format!("unsupported: memmem takes one {key}")),
    };
    let number = |key: &str| -> Result<u64> { Ok(std::str::from_utf8(one(key)?)?.parse()?) };
    let (pattern, haystack) = (unescape(one("pattern")?)?, one("haystack")?);
    let times_compile = match one("model")? {
        b"compile" => true,
        b"count" => false,
        _ => return Err("unsupported model".into()),
    };
    let prebuilt = Finder::new(&pattern);
    let once = || {
        let start = Instant::now();
        if times_compile {
            let finder = black_box(Finder::new(black_box(&pattern)));
            return (start.elapsed(), finder.find_iter(haystack).count());
        }
        let count = black_box(prebuilt.find_iter(black_box(haystack)).count());
        (start.elapsed(), count)
    };
    let iterate = |iters: u64, nanoseconds: u64| -> Vec<(Duration, usize)> {
        let deadline = Instant::now() + Duration::from_nanos(nanoseconds);
        (0..iters).take_while(|&i| i == 0 || Instant::now() < deadline).map(|_| once()).collect()
    };
    iterate(number("max-warmup-iters")?, number("max-warmup-time")?);
    let mut out = std::io::BufWriter::new(std::io::stdout());
    for (elapsed, count) in iterate(number("max-iters")?, number("max-time")?) {
        writeln!(out, "{},{count}", elapsed.as_nanos())?;
    }
    Ok(out.flush()?)
}
