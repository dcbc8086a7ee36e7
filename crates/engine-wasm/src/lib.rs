//! The engine and the weaver for Node. A call is a JSON request and a block of bytes in, and a JSON answer and a text out.

#[cfg(any(target_arch = "wasm32", test))]
mod pools;

use std::cell::RefCell;

#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: pools::Pools = pools::Pools::new();

thread_local! {
    static INPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static OUTPUT: RefCell<(Vec<u8>, String)> = const { RefCell::new((Vec::new(), String::new())) };
    static PLACES: RefCell<[usize; 4]> = const { RefCell::new([0; 4]) };
}

/// Makes room for the next input, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn input(length: usize) -> *mut u8 {
    INPUT.with_borrow_mut(|input| {
        input.resize(length.max(input.len()), 0);
        input.as_mut_ptr()
    })
}

/// Answers the input, whose request and bytes have these lengths. Gives the address of four numbers, which hold until the
/// next call: the address and length of the JSON, and those of the text.
#[unsafe(no_mangle)]
pub extern "C" fn answer(request_length: usize, bytes_length: usize) -> *const usize {
    let (json, text) = INPUT.with_borrow(|input| {
        let (request, bytes) = input.split_at_checked(request_length).unwrap_or_default();
        weftwork_boundary::answer(request, bytes.get(..bytes_length).unwrap_or_default())
    });
    PLACES.set([json.as_ptr().addr(), json.len(), text.as_ptr().addr(), text.len()]);
    OUTPUT.set((json, text));
    PLACES.with_borrow(|places| places.as_ptr())
}
