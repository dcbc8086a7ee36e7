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
    let is_same = |a: &str, b: &str| a == b || (is_drive(a) && a.eq_ignore_ascii_case(b));
    let shared = from.iter().zip(&to).take_while(|(a, b)| is_same(a, b)).count();
    std::iter::repeat_n("..", from.len() - shared).chain(to[shared..].iter().copied()).collect::<Vec<_>>().join("/")
}

/// Whether a result of `relative` climbs over the top of one drive of Windows and into another, as no import can.
pub fn crosses_drives(path: &str) -> bool {
    path.starts_with("../") && path.split('/').find(|segment| *segment != "..").is_some_and(is_drive)
}

fn is_drive(segment: &str) -> bool {
    matches!(segment.as_bytes(), [letter, b':'] if letter.is_ascii_alphabetic())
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

/// What names the relative import `inner` of a module, for a file that names that module `specifier`. That is a relative
/// path, or across the drives of Windows an absolute one or a `file:` URL.
pub fn specifier_through(specifier: &str, inner: &str) -> String {
    let path = specifier.trim_start_matches("file:").trim_start_matches('/');
    let start = &specifier[..specifier.len() - path.len()];
    let joined = join(folder(path), inner);
    if start.is_empty() && !is_absolute(path) { as_specifier(&joined) } else { format!("{start}{joined}") }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_case_of_a_drive_does_not_count() {
        assert_eq!(relative("c:/app", "C:/app/src/a.ts"), "src/a.ts");
        assert_eq!(relative("/app", "/App/a.ts"), "../App/a.ts");
    }

    #[test]
    fn only_the_way_to_another_drive_crosses_drives() {
        assert!(crosses_drives(&relative("C:/app", "D:/app/a.ts")));
        assert!(crosses_drives(&relative("C:", "D:/a.ts")));
        assert!(!crosses_drives(&relative("c:/app", "C:/lib/a.ts")));
    }

    #[test]
    fn an_import_of_a_module_is_named_as_that_module_is() {
        for (module, expected) in [
            ("./aspects/log.js", "./lib/clock.js"),
            ("../log.js", "../../lib/clock.js"),
            ("C:/app/aspects/log.js", "C:/app/lib/clock.js"),
            ("//server/share/aspects/log.js", "//server/share/lib/clock.js"),
            ("file:///C:/my%20app/aspects/log.js", "file:///C:/my%20app/lib/clock.js"),
        ] {
            assert_eq!(specifier_through(module, "../lib/clock.js"), expected);
        }
    }
}
