//! Keeps a list of free blocks for each small size. A syntax tree is many small blocks that are all freed together, and the
//! standard allocator spent an eighth of a build on merging and splitting them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::{copy_nonoverlapping, null_mut};

/// Sizes go up in these steps, and each block is aligned to one.
const STEP: usize = 16;
const SIZES: usize = 32;
/// V8 takes long to grow the memory, however little by.
const CHUNK: Layout = Layout::new::<[u128; 1 << 16]>();

pub struct Pools {
    /// A free block starts with the address of the next.
    free: [Cell<*mut u8>; SIZES],
    /// What is left of the last chunk.
    rest: Cell<(*mut u8, usize)>,
}

// SAFETY: the module has one thread.
#[cfg(target_arch = "wasm32")]
unsafe impl Sync for Pools {}

impl Pools {
    pub const fn new() -> Self {
        Self { free: [const { Cell::new(null_mut()) }; SIZES], rest: Cell::new((null_mut(), 0)) }
    }

    #[inline(always)]
    fn list(&self, size: usize, align: usize) -> Option<&Cell<*mut u8>> {
        if align <= STEP { self.free.get((size - 1) / STEP) } else { None }
    }

    fn carve(&self, size: usize) -> *mut u8 {
        let (mut start, mut length) = self.rest.get();
        if length < size {
            // SAFETY: the layout is not empty.
            (start, length) = (unsafe { System.alloc(CHUNK) }, CHUNK.size());
        }
        if !start.is_null() {
            self.rest.set((start.wrapping_add(size), length - size));
        }
        start
    }
}

// SAFETY: a block is on its list only while nothing else has it, and is large and aligned enough for an address. The
// caller gives the same layout each time, so a block always goes back to where it came from.
unsafe impl GlobalAlloc for Pools {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match self.list(layout.size(), layout.align()) {
            None => unsafe { System.alloc(layout) },
            Some(list) if list.get().is_null() => self.carve(layout.size().next_multiple_of(STEP)),
            Some(list) => list.replace(unsafe { list.get().cast::<*mut u8>().read() }),
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match self.list(layout.size(), layout.align()) {
            None => unsafe { System.dealloc(block, layout) },
            Some(list) => unsafe { block.cast::<*mut u8>().write(list.replace(block)) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (self.list(layout.size(), layout.align()), self.list(size, layout.align())) {
            (None, None) => unsafe { System.realloc(block, layout, size) },
            (Some(old), Some(new)) if std::ptr::eq(old, new) => block,
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    copy_nonoverlapping(block, moved, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[test]
fn blocks_keep_their_bytes_while_others_come_go_and_grow() {
    let pools = Pools::new();
    let layout = |size: usize, n: usize| Layout::from_size_align(size, 1 << (n % 7)).unwrap();
    let mut live: Vec<(*mut u8, usize, usize)> = Vec::new();
    for n in 0..30_000 {
        let size = 1 + n * 7919 % 700;
        // SAFETY: each block is used within its size, and freed once with its layout.
        unsafe {
            let block = pools.alloc(layout(size, n));
            assert_eq!(block.addr() % layout(size, n).align(), 0);
            block.write_bytes(n as u8, size);
            live.push((block, size, n));
            if n % 3 == 0 {
                let (block, old, tag) = live.swap_remove(n * 31 % live.len());
                let moved = pools.realloc(block, layout(old, tag), size);
                assert!(std::slice::from_raw_parts(moved, old.min(size)).iter().all(|&byte| byte == tag as u8));
                pools.dealloc(moved, layout(size, tag));
            }
        }
    }
    // SAFETY: these are all still allocated.
    let is_intact = |&(block, size, n): &(*mut u8, usize, usize)| unsafe {
        std::slice::from_raw_parts(block, size).iter().all(|&byte| byte == n as u8)
    };
    assert!(live.iter().all(is_intact));
}
