//! The files that a plugin can read. SWC waits for ever at the 64th read of one run, as its async runtime then wants a turn
//! that never comes. So each file is read once, and the reads are counted.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fs::{File, Metadata};
use std::io::Read;
use std::path::PathBuf;
use std::time::SystemTime;

/// What is printed counts too.
pub const MAX_READS: usize = 60;

/// A check that can be done without, and the count of reads at which it stops. That leaves some for what comes after it.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    Bases = 40,
    Staleness = 50,
}

pub struct Disk {
    /// Where the files under the working directory are. Nothing above it can be read.
    mount: PathBuf,
    contents: RefCell<HashMap<String, Vec<u8>>>,
    has_refused: Cell<bool>,
}

impl Disk {
    pub fn new(mount: impl Into<PathBuf>) -> Self {
        Self { mount: mount.into(), contents: RefCell::default(), has_refused: Cell::default() }
    }

    /// Going by the size saves the read that only finds the end.
    pub(crate) fn read(&self, path: &str) -> Option<Vec<u8>> {
        if let Some(bytes) = self.contents.borrow().get(path) {
            return Some(bytes.clone());
        }
        let mut bytes = vec![0; self.metadata(path)?.len().try_into().ok()?];
        if self.contents.borrow().len() >= MAX_READS {
            self.has_refused.set(true);
            return None;
        }
        File::open(self.mount.join(path)).and_then(|mut file| file.read_exact(&mut bytes)).ok()?;
        self.contents.borrow_mut().insert(path.into(), bytes.clone());
        Some(bytes)
    }

    pub(crate) fn can_spare(&self, check: Check, path: &str) -> bool {
        let contents = self.contents.borrow();
        contents.len() < check as usize || contents.contains_key(path)
    }

    /// Whether a file that is there has been taken for missing.
    pub(crate) fn has_refused(&self) -> bool {
        self.has_refused.get()
    }

    pub(crate) fn is_file(&self, path: &str) -> bool {
        self.metadata(path).is_some()
    }

    pub(crate) fn modified(&self, path: &str) -> Option<SystemTime> {
        self.metadata(path)?.modified().ok()
    }

    /// This does not count as a read.
    fn metadata(&self, path: &str) -> Option<Metadata> {
        let file = Some(self.mount.join(path)).filter(|_| !path.starts_with(".."))?;
        file.metadata().ok().filter(Metadata::is_file)
    }
}
