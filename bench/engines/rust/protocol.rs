//! rebar's runner protocol, and the further models of bench/engines/native.

use std::collections::HashMap;
use std::error::Error;
use std::hint::black_box;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Records<'a> = HashMap<&'a str, Vec<&'a [u8]>>;

/// A `Search` is what a matcher is built for.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    Count,
    Contains,
    Find,
    All,
}

/// A `Job` is the patterns, and how to look for them.
pub struct Job {
    pub patterns: Vec<Vec<u8>>,
    pub search: Search,
    #[allow(dead_code)] // a runner that pays it no heed is found out
    pub ignore_case: bool,
}

/// A `Matcher` gets only the calls of the search that it was built for.
pub trait Matcher: Sized {
    /// `Text` is `[u8]`, or `str` for a library that needs UTF-8.
    type Text: ?Sized;
    fn text(bytes: &[u8]) -> Result<&Self::Text>;
    fn compile(job: &Job) -> Result<Self>;
    /// Counts the leftmost matches that do not overlap.
    fn count(&self, text: &Self::Text) -> usize;
    fn contains(&self, text: &Self::Text) -> bool;
    fn find(&self, text: &Self::Text) -> Option<usize>;
    /// Adds up the pattern, the start and the end of every occurrence.
    fn all(&self, text: &Self::Text) -> usize;
}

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

fn pass<M: Matcher>(matcher: &M, search: Search, texts: &[&M::Text]) -> usize {
    let texts = black_box(texts).iter();
    black_box(match search {
        Search::Count => texts.map(|text| matcher.count(text)).sum(),
        Search::Contains => texts.filter(|text| matcher.contains(text)).count(),
        Search::Find => texts.filter_map(|text| matcher.find(text)).map(|start| start + 1).sum(),
        Search::All => texts.map(|text| matcher.all(text)).sum(),
    })
}

/// Does the job on standard input.
pub fn run<M: Matcher>() -> Result<()> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    let records = parse(&input)?;
    let one = |key: &str| match records.get(key).map(Vec::as_slice) {
        Some([value]) => Ok(*value),
        _ => Err(format!("unsupported: a job needs one {key}")),
    };
    let number = |key: &str| -> Result<u64> { Ok(std::str::from_utf8(one(key)?)?.parse()?) };

    let (model, haystack) = (one("model")?, one("haystack")?);
    let (model, texts) = match model.strip_suffix(b"-lines") {
        Some(model) => (model, haystack.split(|&b| b == b'\n').map(M::text).collect::<Result<_>>()?),
        None => (model, vec![M::text(haystack)?]),
    };
    let job = Job {
        patterns: records.get("pattern").into_iter().flatten().map(|p| unescape(p)).collect::<Result<_>>()?,
        ignore_case: one("case-insensitive") == Ok(b"true"),
        search: match model {
            b"count" | b"compile" => Search::Count,
            b"contains" => Search::Contains,
            b"find" => Search::Find,
            b"all" => Search::All,
            _ => return Err("unsupported model".into()),
        },
    };

    let prebuilt = M::compile(&job)?;
    let once = || -> Result<(Duration, usize)> {
        let start = Instant::now();
        if model == b"compile" {
            let matcher = black_box(M::compile(black_box(&job))?);
            return Ok((start.elapsed(), pass(&matcher, job.search, &texts)));
        }
        let answer = pass(&prebuilt, job.search, &texts);
        Ok((start.elapsed(), answer))
    };
    let iterate = |iters: u64, nanoseconds: u64| -> Result<Vec<(Duration, usize)>> {
        let deadline = Instant::now() + Duration::from_nanos(nanoseconds);
        (0..iters).take_while(|&i| i == 0 || Instant::now() < deadline).map(|_| once()).collect()
    };
    iterate(number("max-warmup-iters")?, number("max-warmup-time")?)?;
    let mut out = std::io::BufWriter::new(std::io::stdout());
    for (elapsed, answer) in iterate(number("max-iters")?, number("max-time")?)? {
        writeln!(out, "{},{answer}", elapsed.as_nanos())?;
    }
    Ok(out.flush()?)
}
