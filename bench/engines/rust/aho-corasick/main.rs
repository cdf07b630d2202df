//! The aho-corasick crate. It chooses its own automaton, unless the argument is `dfa`.

#[path = "../protocol.rs"]
mod protocol;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use protocol::{Job, Matcher, Result, Search};

impl Matcher for AhoCorasick {
    type Text = [u8];

    fn text(bytes: &[u8]) -> Result<&[u8]> {
        Ok(bytes)
    }

    fn compile(job: &Job) -> Result<Self> {
        static WANTS_DFA: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
        let wants_dfa = *WANTS_DFA.get_or_init(|| std::env::args().nth(1).as_deref() == Some("dfa"));
        // Only a leftmost kind gets the crate's vector prefilter, and only the standard one overlaps.
        let kind = if job.search == Search::All { MatchKind::Standard } else { MatchKind::LeftmostFirst };
        AhoCorasick::builder()
            .match_kind(kind)
            .kind(wants_dfa.then_some(AhoCorasickKind::DFA))
            .ascii_case_insensitive(job.ignore_case)
            .build(&job.patterns)
            .map_err(|error| format!("unsupported: {error}").into())
    }

    fn count(&self, text: &[u8]) -> usize {
        self.find_iter(text).count()
    }

    fn contains(&self, text: &[u8]) -> bool {
        self.is_match(text)
    }

    fn find(&self, text: &[u8]) -> Option<usize> {
        AhoCorasick::find(self, text).map(|m| m.start())
    }

    fn all(&self, text: &[u8]) -> usize {
        self.find_overlapping_iter(text).map(|m| m.pattern().as_usize() + m.start() + m.end()).sum()
    }
}

fn main() -> Result<()> {
    protocol::run::<AhoCorasick>()
}
