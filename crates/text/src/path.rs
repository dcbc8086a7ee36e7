//! Arithmetic on paths that use `/`. Nothing here touches a disk.

/// What an import may end with, and the source files that it can then stand for.
const SOURCES_OF: [(&str, &[&str]); 4] =
    [(".js", &[".ts", ".tsx", ".jsx"]), (".jsx", &[".tsx"]), (".mjs", &[".mts"]), (".cjs", &[".cts"])];
const IMPLIED_EXTENSIONS: [&str; 4] = [".ts", ".tsx", ".js", ".jsx"];

/// Resolves `.` and `..`, and turns `\` into `/`. The current folder is the empty string.
pub fn normalize(path: &str) -> String {
    let mut segments: Vec<&str> = Vec::new();
    for segment in path.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." if segments.last().is_some_and(|last| *last != "..") => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    format!("{}{}", if path.starts_with(['/', '\\']) { "/" } else { "" }, segments.join("/"))
}

pub fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '\\']) || matches!(path.as_bytes(), [_, b':', b'/' | b'\\', ..])
}

pub fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub fn join(folder: &str, path: &str) -> String {
    if is_absolute(path) || folder.is_empty() { normalize(path) } else { normalize(&format!("{folder}/{path}")) }
}

/// The way from the folder `from` to `to`. Both are normal, and start at the same place.
pub fn relative(from: &str, to: &str) -> String {
    let from: Vec<&str> = from.split('/').filter(|segment| !segment.is_empty()).collect();
    let to: Vec<&str> = to.split('/').filter(|segment| !segment.is_empty()).collect();
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    std::iter::repeat_n("..", from.len() - shared).chain(to[shared..].iter().copied()).collect::<Vec<_>>().join("/")
}

pub fn is_relative_specifier(specifier: &str) -> bool {
    matches!(specifier.split(['/', '\\']).next(), Some("." | ".."))
}

/// `@scope/name` for `@scope/name/file.js`.
pub fn package_of(specifier: &str) -> &str {
    let end = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    end.map_or(specifier, |(at, _)| &specifier[..at])
}

/// Makes a path into an import specifier.
pub fn as_specifier(path: &str) -> String {
    if is_relative_specifier(path) { path.to_string() } else { format!("./{path}") }
}

/// The files that an import of `path` may load.
pub fn source_candidates(path: &str) -> Vec<String> {
    let mut candidates = vec![path.to_string()];
    match SOURCES_OF.iter().find_map(|(ending, sources)| Some((path.strip_suffix(ending)?, sources))) {
        Some((stem, sources)) => candidates.extend(sources.iter().map(|source| format!("{stem}{source}"))),
        None => {
            for extension in IMPLIED_EXTENSIONS {
                candidates.extend([format!("{path}{extension}"), join(path, &format!("index{extension}"))]);
            }
        }
    }
    candidates
}

pub fn is_dependency(path: &str) -> bool {
    path.split('/').any(|segment| segment == "node_modules")
}
