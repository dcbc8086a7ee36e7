//! The functions by which a program asks whether it was woven.

pub struct Asker {
    pub module: &'static str,
    pub export: &'static str,
    /// How many arguments it has of its own.
    pub arguments: usize,
}

pub const ASSERT: Asker = Asker { module: "weftwork", export: "assertWoven", arguments: 0 };
/// It asks about the program as a whole, so it is answered also in a file that is left out.
const CONFIGURE: Asker = Asker { module: "weftwork/aspects", export: "configure", arguments: 1 };

pub fn askers(is_left_out: bool) -> &'static [Asker] {
    if is_left_out { &[CONFIGURE] } else { &[CONFIGURE, ASSERT] }
}
