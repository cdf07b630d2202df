//! needlebench's runner protocol, for Rust. docs/engines.md describes it.
//! A runner implements `Matcher`, and calls `serve` from `main`. It may print only on standard error.
#![allow(dead_code)] // no runner uses all of this

use std::hint::black_box;
use std::io::{self, BufRead, Read, Write};
use std::time::Instant;

#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    Contains,
    Find,
    Count,
    CountDisjoint,
    Which,
    All,
    FindAll,
}

/// A `Job` is what a matcher is built for.
pub struct Job<'a> {
    pub op: Op,
    pub patterns: &'a [&'a [u8]],
    pub ignore_case: bool,
    pub words: bool,
    pub longest: bool,
    pub unicode: bool,
    /// The size of a stream's pieces, for a runner that offers `streams`.
    pub chunk: Option<usize>,
}

/// An error from either of a `Matcher`'s fallible functions declines the job.
pub trait Matcher: Sized {
    /// `Text` is `[u8]`, or `str` for a library that needs UTF-8.
    type Text: ?Sized;
    /// Converts a text, outside the timing.
    fn text(bytes: &[u8]) -> Result<&Self::Text, String>;
    fn compile(job: &Job) -> Result<Self, String>;
    fn search(&mut self, text: &Self::Text, result: &mut impl Numbers);
}

/// `Numbers` takes those of a search's result.
pub trait Numbers {
    fn put(&mut self, number: usize);

    /// Says that `find` found nothing.
    fn put_none(&mut self) {
        self.put(usize::MAX); // which is sent as -1
    }

    /// Is for a runner that offers sets. Any other puts just a match's start.
    fn put_match(&mut self, pattern: usize, start: usize, end: usize) {
        self.put(pattern);
        self.put(start);
        self.put(end);
    }
}

struct Sum(u32);

impl Numbers for Sum {
    fn put(&mut self, number: usize) {
        self.0 = self.0.wrapping_add(number as u32);
    }
}

impl Numbers for Vec<usize> {
    fn put(&mut self, number: usize) {
        self.push(number);
    }
}

/// `Seen` makes `which` of a library's matches, with no clearing between searches.
pub struct Seen {
    /// For each pattern, the last search that found it.
    last: Vec<u64>,
    search: u64,
}

impl Seen {
    pub fn new(job: &Job) -> Seen {
        let patterns = if job.op == Op::Which { job.patterns.len() } else { 0 };
        Seen { last: vec![0; patterns], search: 0 }
    }

    /// Puts each pattern once, and stops when none is left to find.
    pub fn put_each(&mut self, patterns: impl Iterator<Item = usize>, result: &mut impl Numbers) {
        self.search += 1;
        let mut left = self.last.len();
        for pattern in patterns {
            if self.last[pattern] != self.search {
                self.last[pattern] = self.search;
                result.put(pattern);
                left -= 1;
            }
            if left == 0 {
                return;
            }
        }
    }
}

/// A `List` is the patterns or the texts, which lie in one block.
#[derive(Default)]
struct List {
    block: Vec<u8>,
    /// Item i is `block[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
}

impl List {
    fn read(&mut self, sizes: &[&str], input: &mut impl Read) -> io::Result<()> {
        self.bounds = vec![0];
        let mut total = 0;
        for size in sizes {
            total += number(size);
            self.bounds.push(total);
        }
        self.block.resize(total, 0);
        input.read_exact(&mut self.block)
    }

    fn items(&self) -> impl Iterator<Item = &[u8]> {
        self.bounds.windows(2).map(|pair| &self.block[pair[0]..pair[1]])
    }
}

fn number(word: &str) -> usize {
    word.parse().expect("a request has no number where one belongs")
}

fn time_compiles<M: Matcher>(patterns: &List, arguments: &[&str]) -> Result<(M, usize), String> {
    let job = Job {
        op: match arguments[1] {
            "contains" => Op::Contains,
            "find" => Op::Find,
            "count" => Op::Count,
            "count-disjoint" => Op::CountDisjoint,
            "which" => Op::Which,
            "all" => Op::All,
            _ => Op::FindAll,
        },
        patterns: &patterns.items().collect::<Vec<_>>(),
        ignore_case: arguments.contains(&"ignore-case"),
        words: arguments.contains(&"words"),
        longest: arguments.contains(&"longest"),
        unicode: arguments.contains(&"unicode"),
        chunk: arguments.iter().find_map(|word| word.strip_prefix("chunk=")).map(number),
    };
    let times = number(arguments[0]);
    let start = Instant::now();
    for _ in 1..times {
        black_box(M::compile(black_box(&job))?);
    }
    let matcher = black_box(M::compile(black_box(&job))?);
    Ok((matcher, start.elapsed().as_nanos() as usize))
}

fn time_searches<M: Matcher>(matcher: &mut M, texts: &[&M::Text], mut next: usize, mut calls: usize) -> [usize; 2] {
    let mut sum = Sum(0);
    let start = Instant::now();
    while calls > 0 {
        let batch = &texts[next..texts.len().min(next + calls)];
        for text in black_box(batch) {
            matcher.search(text, &mut sum);
        }
        (next, calls) = (0, calls - batch.len());
    }
    let sum = black_box(sum.0);
    [start.elapsed().as_nanos() as usize, sum as usize]
}

fn send(replies: &mut impl Write, numbers: &[usize]) -> io::Result<()> {
    write!(replies, "@ok")?;
    for &number in numbers {
        write!(replies, " {}", number as isize)?;
    }
    writeln!(replies)
}

fn decline(replies: &mut impl Write, reason: &str) -> io::Result<()> {
    writeln!(replies, "@unsupported {}", reason.replace('\n', " "))
}

/// Greets with the abilities, and answers requests until the input ends.
pub fn serve<M: Matcher>(abilities: &str) -> io::Result<()> {
    let mut requests = io::stdin().lock();
    let mut replies = io::BufWriter::new(io::stdout().lock());
    writeln!(replies, "@needlebench 1 {abilities}")?;

    let (mut patterns, mut text_list) = (List::default(), List::default());
    let mut texts: Vec<&M::Text> = Vec::new();
    let mut matcher: Option<M> = None;
    loop {
        replies.flush()?;
        let mut line = String::new();
        requests.read_line(&mut line)?;
        match line.split_whitespace().collect::<Vec<_>>().as_slice() {
            [] => return Ok(()),
            ["patterns", sizes @ ..] => {
                patterns.read(sizes, &mut requests)?;
                send(&mut replies, &[])?;
            }
            ["texts", sizes @ ..] => {
                drop(texts); // they borrow the block that is about to change
                text_list.read(sizes, &mut requests)?;
                let converted: Result<_, String> = text_list.items().map(M::text).collect();
                match &converted {
                    Ok(_) => send(&mut replies, &[])?,
                    Err(reason) => decline(&mut replies, reason)?,
                }
                texts = converted.unwrap_or_default();
            }
            ["compile", arguments @ ..] => {
                matcher = None;
                match time_compiles(&patterns, arguments) {
                    Ok((built, nanoseconds)) => {
                        matcher = Some(built);
                        send(&mut replies, &[nanoseconds])?;
                    }
                    Err(reason) => decline(&mut replies, &reason)?,
                }
            }
            ["answer"] => {
                for text in &texts {
                    let mut numbers = Vec::new();
                    matcher.as_mut().expect("nothing is compiled").search(text, &mut numbers);
                    send(&mut replies, &numbers)?;
                }
            }
            ["time", first, calls] => {
                let matcher = matcher.as_mut().expect("nothing is compiled");
                send(&mut replies, &time_searches(matcher, &texts, number(first), number(calls)))?;
            }
            _ => return Err(io::Error::new(io::ErrorKind::InvalidInput, "an unknown request")),
        }
    }
}
