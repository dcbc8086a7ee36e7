//! What SWC gives a plugin, and the files that can be read through it.

use serde_json::Value;
use swc_core::common::SyntaxContext;
use swc_core::common::comments::Comments;
use swc_core::ecma::ast::Program;
use weftwork_engine::config::UNNAMED_FILE;
use weftwork_engine::path;

use crate::disk::Disk;

/// A program that may still have to be decoded, which is a good part of a plugin's time.
pub trait Tree {
    /// `None` where it cannot be.
    fn program(&mut self) -> Option<&mut Program>;
}

impl Tree for Program {
    fn program(&mut self) -> Option<&mut Program> {
        Some(self)
    }
}

/// What SWC tells a plugin.
pub struct Host<'a> {
    /// The plugin's options, as JSON.
    pub options: &'a str,
    pub filename: Option<String>,
    pub cwd: String,
    pub disk: Disk,
    pub environment: String,
    pub comments: Option<&'a dyn Comments>,
    /// The context of names that nothing declares.
    pub unresolved: &'a dyn Fn() -> SyntaxContext,
}

impl Host<'_> {
    pub(crate) fn read(&self, path: &str) -> Option<Vec<u8>> {
        self.disk.read(path)
    }

    /// The nearest `package.json`, and its folder.
    pub(crate) fn manifest_above(&self, file: &str) -> Option<(String, Value)> {
        let (folder, bytes) = folders(file).find_map(|it| Some((it, self.read(&path::join(it, "package.json"))?)))?;
        let manifest = serde_json::from_str(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}'));
        Some((folder.into(), manifest.unwrap_or_default()))
    }

    /// The `package.json` of the package that `file` gets by this name.
    pub(crate) fn package_manifest(&self, file: &str, name: &str) -> Option<Vec<u8>> {
        folders(file).find_map(|folder| self.read(&path::join(folder, &format!("node_modules/{name}/package.json"))))
    }

    pub(crate) fn inside_cwd(&self, file: &str) -> String {
        let normal = path::normalize(file);
        if path::is_absolute(file) { path::relative(&path::normalize(&self.cwd), &normal) } else { normal }
    }

    /// The working directory comes with its links followed, and the file's name may not. So a file that seems to lie
    /// outside is looked for inside, by the end of its path and its text.
    pub(crate) fn locate(&self, source: &str) -> String {
        let file = self.inside_cwd(self.filename.as_deref().unwrap_or(UNNAMED_FILE));
        let has_source = |tail: &&str| {
            self.read(tail)
                .is_some_and(|bytes| bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes) == source.as_bytes())
        };
        let tails = file.match_indices('/').map(|(at, _)| &file[at + 1..]);
        tails.filter(|_| file.starts_with("..")).find(has_source).map_or(file.clone(), String::from)
    }
}

/// From the file's folder up to the working directory.
pub fn folders(file: &str) -> impl Iterator<Item = &str> {
    let start = if file.starts_with("..") { "" } else { path::folder(file) };
    std::iter::successors(Some(start), |folder| (!folder.is_empty()).then(|| path::folder(folder)))
}
