//! Tells whether a tag of a doc comment reads as a word of a sentence.

/// A sentence does not end with one of these.
const LEADING_WORDS: &str = "a an the this that its their our your any no not never of in into on with without by to \
    from for as like than and or but nor if when unless because via is are was be been use uses using used see add adds \
    remove has have need needs";

/// The text around a tag, in a comment whose margins are blanked.
pub struct Surroundings<'c> {
    pub before: &'c str,
    pub after: &'c str,
}

impl Surroundings<'_> {
    /// What follows it on its line, up to the next tag.
    pub fn rest_of_line(&self) -> &str {
        self.after.split(['\n', '@']).next().unwrap_or_default().trim()
    }

    /// Whether the words before it, on its line or the one above, lead up to it.
    pub fn continues_sentence(&self) -> bool {
        let mut lines = self.before.rsplit('\n').map(str::trim).take(2);
        let lead = lines.find(|line| !line.is_empty()).unwrap_or_default();
        let last_word = lead.rsplit(char::is_whitespace).next().unwrap_or_default().to_lowercase();
        let is_unfinished = lead.ends_with(char::is_alphanumeric) && !lead.starts_with('@');
        let next_line = self.after.split('\n').nth(1).unwrap_or_default().trim_start();
        let goes_on = self.rest_of_line().is_empty() && next_line.starts_with(char::is_lowercase);
        LEADING_WORDS.split_whitespace().any(|word| word == last_word)
            || (is_unfinished && goes_on)
            || self.after.starts_with(['.', ',', '\''])
            || self.is_quoted()
    }

    /// Whether Markdown sets it off: as an item of a list, as indented code, or by backticks that an earlier line opens.
    fn is_quoted(&self) -> bool {
        let mut lines = self.before.rsplit('\n');
        let start_of_line = lines.next().unwrap_or_default();
        let marker = start_of_line.trim();
        let is_numbered = marker.strip_suffix(['.', ')']).is_some_and(|number| number.parse::<u8>().is_ok());
        let is_item = is_numbered || ["-", "+", "*"].contains(&marker);

        let is_blank = |line: &&str| line.trim().is_empty();
        let indent = |line: &str| line.len() - line.trim_start().len();
        let is_indented = marker.is_empty()
            && lines.clone().next().is_some_and(|line| is_blank(&line))
            && lines.clone().find(|line| !is_blank(line)).is_some_and(|text| start_of_line.len() >= indent(text) + 4);

        let backticks: usize = lines.take_while(|line| !is_blank(line)).map(|line| line.matches('`').count()).sum();
        is_item || is_indented || (backticks % 2 == 1 && self.after.contains('`'))
    }

    /// Whether more than a word follows it on its line.
    pub fn starts_sentence(&self) -> bool {
        self.rest_of_line().split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).count() > 1
    }
}
