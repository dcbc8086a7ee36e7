//! What both plugins must agree on about the config as a file: its names and its encodings.

use weftwork_diagnostics::{Code, Diagnostic, Location, Severity};

const MAX_BYTES: usize = 1 << 20;

/// In the order that they are tried in each folder.
pub const CONFIG_NAMES: [&str; 6] = [
    "weftwork.config.json",
    "weftwork.config.ts",
    "weftwork.config.mts",
    "weftwork.config.js",
    "weftwork.config.mjs",
    "weftwork.config.cjs",
];

/// `named` is the path that the plugin's options gave, if any.
pub fn not_found(named: Option<&str>) -> Diagnostic {
    match named {
        Some(path) => Diagnostic::error(
            Code::ConfigNotFound,
            path,
            "This config file cannot be read.",
            "Check its path, which starts at the working directory. With a bare .swcrc, it cannot lie above that.",
        ),
        None => Diagnostic::error(
            Code::ConfigNotFound,
            CONFIG_NAMES[0],
            "No config was found.",
            "Run `weftwork init` to write one, or name it with the \"config\" option. With a bare .swcrc, it cannot lie above the working directory.",
        ),
    }
}

/// `ignored` lies beside `used`, which comes first among the names.
pub fn second_config(ignored: &str, used: &str) -> Diagnostic {
    let cause = format!("This config is not read, as {used} is in the same folder.");
    Diagnostic::warning(
        Code::SecondConfig,
        &Location::of_file(ignored),
        &cause,
        "Merge the two into one file, and delete the other.",
    )
}

/// What a file is called where the host gives no name.
pub const UNNAMED_FILE: &str = "unknown.js";

/// For a file with no name, where the config would leave `UNNAMED_FILE` out.
pub fn needs_file_name() -> Diagnostic {
    let cause = "The compiler gave no file name, so \"include\" and \"exclude\" cannot be applied.";
    Diagnostic::error(Code::HostSetup, UNNAMED_FILE, cause, "Set the compiler's \"filename\" option.")
}

pub fn check_size(name: &str, length: usize) -> Result<(), Diagnostic> {
    let cause = format!("The config is larger than {} MiB.", MAX_BYTES >> 20);
    if length > MAX_BYTES {
        Err(Diagnostic::error(Code::InvalidConfig, name, &cause, "Use wildcards in place of lists of names."))
    } else {
        Ok(())
    }
}

/// Reads UTF-8 and UTF-16, with or without a byte-order mark. JSON starts with ASCII, which tells them apart.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    check_size(name, bytes.len())?;
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16(&units).map_err(|_| 1)
    };
    let line_at = |offset: usize| 1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count();
    let text = match bytes {
        [_, _, 0, 0, ..] | [0, 0, ..] => Err(1),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(u16::from_be_bytes),
        _ => str::from_utf8(bytes).map(String::from).map_err(|error| line_at(error.valid_up_to())),
    };
    text.map(|text| text.trim_start_matches('\u{feff}').to_string()).map_err(|line| {
        let location = Location { line: Some(line), ..Location::of_file(name) };
        let cause = "The config is neither UTF-8 nor UTF-16.";
        Diagnostic::new(Code::InvalidConfig, Severity::Error, &location, cause, "Save it as UTF-8.")
    })
}
