//! The memchr crate's prebuilt `memmem::Finder`.

#[path = "../protocol.rs"]
mod protocol;

use memchr::memmem::Finder;
use protocol::{Job, Matcher, Result};

impl Matcher for Finder<'static> {
    type Text = [u8];

    fn text(bytes: &[u8]) -> Result<&[u8]> {
        Ok(bytes)
    }

    fn compile(job: &Job) -> Result<Self> {
        match job.patterns.as_slice() {
            [pattern] => Ok(Finder::new(pattern).into_owned()),
            _ => Err("unsupported: memmem takes one pattern".into()),
        }
    }

    fn count(&self, text: &[u8]) -> usize {
        self.find_iter(text).count()
    }

    fn contains(&self, text: &[u8]) -> bool {
        Finder::find(self, text).is_some()
    }

    fn find(&self, text: &[u8]) -> Option<usize> {
        Finder::find(self, text)
    }

    fn all(&self, text: &[u8]) -> usize {
        let (mut sum, mut from) = (0, 0);
        while let Some(skipped) = Finder::find(self, &text[from..]) {
            sum += 2 * (from + skipped) + self.needle().len();
            from += skipped + 1;
        }
        sum
    }
}

fn main() -> Result<()> {
    protocol::run::<Finder>()
}
