//! What the project index is built from: a summary of each declaration, and the imports that are worth following.

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_config::{Config, FileName};
use weftwork_facts::{Class, Facts, Import, SourceText};

use crate::annotate::Model;
use crate::model::{Declared, Home, Input, kin_of_alias, kin_of_class};

pub use crate::model::Index;

/// One declaration of a file, with the keys of the declarations and imports that it refers to.
#[derive(Serialize, JsonSchema)]
pub struct Summary {
    pub key: String,
    /// Set where the declaration is at the top level, and so can be exported.
    pub name: Option<String>,
    supertypes: Vec<Home>,
    kin: Vec<Home>,
    uses: Vec<Home>,
    #[schemars(with = "serde_json::Value")]
    declaration: Declared,
}

/// The imports that a file's classes and interfaces extend or implement.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Supertypes {
    /// Each with its name in the file. For `models.Base`, that is `models`, and the import is of `Base`.
    pub imports: Vec<(String, Import)>,
    /// Those in packages are worth reading too, as a class has an annotation.
    pub in_packages: bool,
}

impl Index {
    /// Adds a file's declarations.
    pub fn add(&mut self, summaries: Vec<Summary>) {
        self.declarations.extend(summaries.into_iter().map(|summary| (summary.key, summary.declaration)));
    }
}

pub fn supertypes(text: &str, facts: &Facts) -> Supertypes {
    let source = SourceText::new("", text, facts);
    let written = facts.classes.iter().flat_map(|class| kin_of_class(class, facts));
    let import = |name: String| import_behind(&name, facts);
    let has_tag =
        |&doc: &usize| source.comment(doc).split('@').skip(1).any(|rest| rest.starts_with(char::is_uppercase));
    let is_annotated =
        |class: &Class| !class.marks.decorators.is_empty() || source.docs(&class.marks).iter().any(has_tag);
    Supertypes { imports: written.filter_map(import).collect(), in_packages: facts.classes.iter().any(is_annotated) }
}

/// The imports that an alias of the file leads to.
pub fn aliased_imports(alias: &str, facts: &Facts) -> Vec<Import> {
    kin_of_alias(alias, facts).iter().filter_map(|name| Some(import_behind(name, facts)?.1)).collect()
}

/// With the local name that the dotted name starts with.
fn import_behind(dotted: &str, facts: &Facts) -> Option<(String, Import)> {
    let (local, member) = dotted.split_once('.').map_or((dotted, None), |(it, member)| (it, Some(member)));
    let (local, Import { module, name }) = facts.imports.iter().find(|(known, _)| known == local)?;
    let name = match member {
        Some(member) if name == "*" => member.into(),
        Some(member) => format!("{name}.{member}"),
        None => name.clone(),
    };
    Some((local.clone(), Import { module: module.clone(), name }))
}

/// The file's `supertypes`, where a guard could be lost in this file for want of them.
pub fn bases_wanted(config: &Config, text: &str, facts: &Facts) -> Option<Supertypes> {
    let is_at_risk = config.has_guards() && facts.classes.iter().any(|class| !class.ambient);
    is_at_risk.then(|| supertypes(text, facts)).filter(|it| !it.imports.is_empty())
}

pub fn summarize(config: &Config, path: &str, text: &str, facts: &Facts) -> Vec<Summary> {
    let name = FileName::new(path);
    let source = SourceText::new(path, text, facts);
    let declarations = Model::new(config, Input::alone(&name, &source, facts)).file.into_declarations();
    let summary = |(id, (is_top_level, declaration)): (usize, (bool, Declared))| Summary {
        key: format!("{path}#{id}"),
        name: Some(declaration.name.clone()).filter(|_| is_top_level),
        supertypes: declaration.supertypes.iter().map(|name| name.home.clone()).collect(),
        kin: declaration.kin.iter().map(|name| name.home.clone()).collect(),
        uses: declaration.members.iter().flat_map(|member| member.homes()).collect(),
        declaration: declaration.exported(),
    };
    declarations.into_iter().enumerate().map(summary).collect()
}

/// Tells whether a file has changed since it was compiled. It is FNV-1a, and no defence against forgery.
pub fn fingerprint(bytes: &[u8]) -> String {
    let hash = bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}")
}
