//! A file that a config was made from.

use weftwork_engine::config::{Script, json_comments};
use weftwork_engine::diagnostic::IGNORE;
use weftwork_engine::has;

use crate::parse::parse;
use crate::{Source, comments};

/// It is parsed only if a comment in it may silence a code.
pub fn script(name: String, text: String) -> Script {
    let source = Source::new(&text);
    let program = (has(&text, IGNORE) && !name.ends_with(".json")).then(|| parse(source, &name).ok()).flatten();
    let comments = match program {
        Some(program) => comments::find(&program, source).into_iter().map(|span| span.0..span.1).collect(),
        None => json_comments(&text),
    };
    Script { name, text, comments }
}
