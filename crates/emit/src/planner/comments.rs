//! Erases the tags of declared annotations from their comments.

use super::Planner;
use crate::edits::CommentEdit;

impl Planner<'_> {
    pub(super) fn plan_comments(&mut self) {
        let source = &self.file.source;
        let mut tags = self.file.ledger.erased_tags.clone();
        tags.sort_by_key(|tag| tag.start);
        tags.dedup();
        let comment_of =
            |tag: &std::ops::Range<usize>| source.comments.partition_point(|comment| comment.end <= tag.start);
        for tags in tags.chunk_by(|a, b| comment_of(a) == comment_of(b)) {
            let index = comment_of(&tags[0]);
            let comment = &source.comments[index];
            let starts = [comment.start + 2].into_iter().chain(tags.iter().map(|tag| tag.end));
            let ends = tags.iter().map(|tag| tag.start).chain([comment.end - 2]);
            let text: String = starts
                .zip(ends)
                .map(|(start, end)| {
                    source.comment(index).get(start - comment.start..end - comment.start).unwrap_or_default()
                })
                .collect();
            let is_blank = text.chars().all(|c| c.is_whitespace() || c == '*');
            // Taking a tag out must not bring a star and a slash together.
            self.plan.comments.push(CommentEdit { index, text: (!is_blank).then(|| text.replace("*/", "* /")) });
        }
    }
}
