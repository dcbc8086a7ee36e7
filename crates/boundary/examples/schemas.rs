//! Prints the JSON schemas that `npm run generate` works from.

use schemars::generate::SchemaSettings;
use weftwork_boundary::{Answers, Requests};
use weftwork_engine::config::written::Config;
use weftwork_swc_plugin::Prepared;

fn main() {
    let read = || SchemaSettings::draft07().for_deserialize().into_generator();
    let schemas = serde_json::json!({
        "config": read().into_root_schema_for::<Config>(),
        "macros": weftwork_engine::spelling::MACROS,
        "boundary": [
            read().into_root_schema_for::<Requests>(),
            read().into_root_schema_for::<Prepared>(),
            SchemaSettings::draft07().for_serialize().into_generator().into_root_schema_for::<Answers>(),
        ],
    });
    println!("{schemas}");
}
