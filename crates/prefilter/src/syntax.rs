//! What a text may have, whatever the config.

use weftwork_text::literal::skip_trivia;
use weftwork_text::words::{has, leading_word, offsets};

/// How far a line is read back. Minified code has very long ones.
const LONGEST_COMMENT_LINE: usize = 200;

/// Whether the last line of the text starts as a comment's does, and shows no sign that code follows.
pub fn ends_in_comment(text: &str) -> bool {
    let near = &text.as_bytes()[text.len().saturating_sub(LONGEST_COMMENT_LINE)..];
    let start = near.iter().rposition(|byte| matches!(byte, b'\r' | b'\n')).map(|at| at + 1);
    let Some(start) = start.or((near.len() == text.len()).then_some(0)) else { return false };
    let line = near[start..].trim_ascii_start();
    // A generator starts with a star too, and so may a line of a template.
    matches!(line, [b'*', ..] | [b'/', b'*' | b'/', ..])
        && line.iter().all(|byte| byte.is_ascii() && !matches!(byte, b'(' | b'[' | b';' | b'$'))
        && line.iter().filter(|&&byte| byte == b'`').count() % 2 == 0
        && !line.windows(2).any(|pair| pair == b"*/")
}

pub fn may_comment_on_this(source: &str) -> bool {
    offsets(source, "*/").any(|at| {
        let code = skip_trivia(&source[at + 2..]);
        code.starts_with('(') || leading_word(code) == "this"
    })
}

/// Whether a module may export the name, or pass on all that another one has.
pub fn may_export(source: &str, name: &str) -> bool {
    let has_star = |at: usize| {
        let rest = skip_trivia(&source[at + "export".len()..]);
        skip_trivia(rest.strip_prefix("type").unwrap_or(rest)).starts_with(['*', '=', 's'])
    };
    has(source, name) || has(source, "\\") || offsets(source, "export").any(has_star)
}

/// Whether some class may extend or implement something.
pub fn has_heritage(source: &str) -> bool {
    let is_clause = |rest: &str| ["extends", "implements"].contains(&leading_word(rest));
    offsets(source, "class").any(|at| {
        let rest = skip_trivia(&source[at + "class".len()..]);
        let after_name = skip_trivia(&rest[leading_word(rest).len()..]);
        let may_follow = || has(after_name, "extends") || has(after_name, "implements");
        is_clause(rest) || is_clause(after_name) || (after_name.starts_with(['<', '\\']) && may_follow())
    })
}

/// The name of each class and interface. It is empty where it comes from the surroundings, or is spelled with an escape.
pub fn type_names(source: &str) -> Vec<&str> {
    let ends_head =
        |rest: &str| rest.starts_with(['{', '<']) || ["extends", "implements"].contains(&leading_word(rest));
    let mut names = Vec::new();
    for keyword in ["class", "interface"] {
        for at in offsets(source, keyword) {
            let rest = skip_trivia(&source[at + keyword.len()..]);
            let name = leading_word(rest);
            let after_name = skip_trivia(&rest[name.len()..]);
            if ends_head(rest) || after_name.starts_with('\\') {
                names.push("");
            } else if ends_head(after_name) {
                names.push(name);
            }
        }
    }
    names
}

/// Whether a function's name may be in a string with an escape, or be computed: `[key]() {}`, `[key]: f`, `a[key] = f`.
pub fn may_hide_names(source: &str) -> bool {
    let is_key = |at: usize| {
        let rest = skip_trivia(&source[at + 1..]);
        // An empty pair is an array's type. After a key, `)` ends a cast or parentheses.
        !source[..at].ends_with('[')
            && rest
                .trim_start_matches(|c: char| c == ')' || c.is_whitespace())
                .starts_with(['(', ':', '=', '<', '?', '!', '&', '|', '/', 'a', 's'])
    };
    source.contains('\\') || source.match_indices(']').any(|(at, _)| is_key(at))
}
