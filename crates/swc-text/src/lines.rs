//! Counts the lines of the source and of the output, for a writer that keeps the two in step.

pub struct Lines {
    /// The offset of each line feed in the source.
    feeds: Vec<usize>,
    /// How much of the output has been counted, and its line feeds.
    counted: (usize, usize),
}

impl Lines {
    pub fn of(source: &str) -> Self {
        Self { feeds: source.match_indices('\n').map(|(at, _)| at).collect(), counted: (0, 0) }
    }

    /// Adds line feeds to `out` until it ends on the line that `offset` has in the source. Gives whether it added any.
    pub fn catch_up(&mut self, out: &mut String, offset: usize) -> bool {
        let (length, before) = self.counted;
        let now = before + out.get(length..).unwrap_or_default().matches('\n').count();
        let missing = self.feeds.partition_point(|&at| at < offset).saturating_sub(now);
        out.extend(std::iter::repeat_n('\n', missing));
        self.counted = (out.len(), now + missing);
        missing > 0
    }
}
