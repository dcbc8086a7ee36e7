//! `"aspects": ["weftwork/aspects"]`, which stands for a config that is built in.
//!
//! One of those aspects advises writes to annotated fields. To find all such writes, each file that writes to an
//! imported type would need the project index, also in a project that has no such field. So that advice goes by the
//! file alone until the entry says `"indexed": true`, which `packages/config` adds once a file has the annotation.

use jsonc_parser::ast::Value;

use super::reader::{self, Reader};
use super::{Advice, Config, Finding, Input, annotations, aspects, declare};
use crate::pointcut::Kind;

pub const MODULE: &str = "weftwork/aspects";
/// The annotation whose fields other files may write.
pub const NEEDS_INDEX: &str = "History";
const TEXT: &str = include_str!("../../../../packages/aspects/aspects.jsonc");

/// Whether an entry of `aspects` names it.
pub fn is_entry(entry: &Value) -> bool {
    match entry {
        Value::StringLit(module) => module.value == MODULE,
        Value::Object(object) => {
            object.get("advice").is_none() && object.get_string("module").is_some_and(|module| module.value == MODULE)
        }
        _ => false,
    }
}

/// A test of the engine shows that it has no fault.
pub fn read() -> Config {
    let input = Input { name: MODULE, text: TEXT, environment: "", origins: &[], is_sorted: false };
    let (mut reader, mut config) = (Reader::new(&input), Config::default());
    if let Ok(root) = reader::parse(MODULE, TEXT) {
        let fields = reader.map(&root, MODULE);
        config.annotations = annotations::read_direct(&mut reader, fields.get("annotations"));
        aspects::read(&mut reader, &mut config, None, fields.get("aspects"), None);
        declare::read(&mut reader, &mut config, fields.get("declare"));
    }
    debug_assert_eq!(reader.finish(), Ok(()));
    config
}

/// Adds its advice and findings to `config`. `place` is that of the entry.
pub fn add(config: &mut Config, built_in: Config, place: &str, is_indexed: bool, is_required: bool) {
    let modules: Vec<_> = built_in.modules.iter().map(|it| config.add_module(&it.specifier, place.into())).collect();
    config.advice.extend(built_in.advice.into_iter().map(|advice| Advice {
        module: modules[advice.module],
        place: place.into(),
        is_optional: true,
        is_required,
        is_local: !is_indexed && advice.kinds.has(Kind::Set),
        ..advice
    }));
    config.findings.extend(built_in.findings.into_iter().map(|finding| Finding { is_built_in: true, ..finding }));
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_annotation_has_advice() {
        let config = super::read();
        assert_eq!(config.annotations.len(), 15);
        for declared in &config.annotations {
            let names_it = |advice: &super::Advice| advice.pointcut.to_string().contains(&declared.name);
            assert!(config.advice.iter().any(names_it), "{}", declared.name);
        }
    }
}
