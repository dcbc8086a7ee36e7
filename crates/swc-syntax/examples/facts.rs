//! Prints the facts of source texts, for comparing them with the Babel weaver's.
//!
//! Each line of the input is `{"path": …, "text": …}`. Each line of the output has the facts of that text, with every interest
//! on and offsets in bytes, or `null` if the text does not parse.

use std::error::Error;
use std::io::{Write, stdin, stdout};

use serde::Deserialize;
use weftwork_engine::Interest;
use weftwork_engine::pointcut::Kinds;
use weftwork_swc_syntax::Source;
use weftwork_swc_syntax::collect::collect;
use weftwork_swc_syntax::parse::parse;

#[derive(Deserialize)]
struct Input {
    path: String,
    text: String,
}

fn main() -> Result<(), Box<dyn Error>> {
    let interest = Interest { kinds: Kinds::all(), wants_called_names: true, ..Interest::default() };
    let mut output = stdout().lock();
    for line in stdin().lines() {
        let line = line?;
        if line.trim().is_empty() {
            continue;
        }
        let input: Input = serde_json::from_str(&line)?;
        let source = Source::new(&input.text);
        let facts = parse(source, &input.path).ok().map(|program| collect(&program, source, interest).facts);
        writeln!(output, "{}", serde_json::to_string(&facts)?)?;
    }
    Ok(())
}
