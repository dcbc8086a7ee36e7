//! Lists the ready-made guards, so that a config without the ready-made aspects need not read them to know their names.

use std::error::Error;

use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

const READY_MADE: &str = "../../packages/aspects/aspects.jsonc";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={READY_MADE}");
    let text = std::fs::read_to_string(READY_MADE)?;
    let root = parse_to_ast(&text, &CollectOptions::default(), &ParseOptions::default())?.value;
    let annotations = root.as_ref().and_then(|root| root.as_object()?.get_object("annotations"));
    let mut guards = Vec::new();
    for entry in &annotations.ok_or("the ready-made aspects declare no annotations")?.properties {
        let required = entry.value.as_object().and_then(|declaration| declaration.get_boolean("required"));
        if required.is_some_and(|flag| flag.value) {
            guards.push(entry.name.as_str());
        }
    }
    println!("cargo::rustc-env=READY_MADE_GUARDS={}", guards.join(" "));
    Ok(())
}
