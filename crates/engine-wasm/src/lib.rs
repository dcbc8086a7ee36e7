//! The engine for Node. A call is one JSON request and one block of bytes in, and one JSON answer out.

mod requests;

use std::cell::RefCell;

thread_local! {
    static INPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static OUTPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for the next input, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn input(length: usize) -> *mut u8 {
    INPUT.with_borrow_mut(|input| {
        input.resize(length, 0);
        input.as_mut_ptr()
    })
}

/// Answers the input, whose request and bytes have these lengths. Gives the length of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn answer(request_length: usize, bytes_length: usize) -> usize {
    let answer = INPUT.with_borrow(|input| {
        let (request, bytes) = input.split_at_checked(request_length).unwrap_or_default();
        requests::answer(request, bytes.get(..bytes_length).unwrap_or_default())
    });
    let length = answer.len();
    OUTPUT.set(answer);
    length
}

/// The address of the last answer.
#[unsafe(no_mangle)]
pub extern "C" fn output() -> *const u8 {
    OUTPUT.with_borrow(|output| output.as_ptr())
}
