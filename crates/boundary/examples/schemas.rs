//! Prints the JSON schemas that `npm run generate` works from.

use schemars::generate::SchemaSettings;
use weftwork_boundary::{Answers, Requests};
use weftwork_engine::config::written::Config;
use weftwork_engine::{Code, facts, spelling};

fn main() {
    let read = || SchemaSettings::draft07().for_deserialize().into_generator();
    let schemas = serde_json::json!({
        "config": read().into_root_schema_for::<Config>(),
        "constants": {
            "MACROS": spelling::MACROS,
            "SENDS_TEXT": spelling::SENDS_TEXT,
            "MAX_TYPE_DEPTH": facts::MAX_TYPE_DEPTH,
            "MAX_VALUE_DEPTH": facts::MAX_VALUE_DEPTH,
            "FATAL_CODES": Vec::from_iter(Code::ALL.iter().filter(|code| code.is_fatal())),
            "CODES": Code::ALL,
        },
        "boundary": [
            read().into_root_schema_for::<Requests>(),
            SchemaSettings::draft07().for_serialize().into_generator().into_root_schema_for::<Answers>(),
        ],
    });
    println!("{schemas}");
}
