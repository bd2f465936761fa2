//! Memory as blocks of cells. Every access is checked, so a bad pointer is an error.

use super::Ref;
use crate::error::{Error, Result, fail};
use crate::program::Number;

/// 1 GiB. A number of any type takes one cell of 8 bytes.
pub(crate) const MOST_CELLS: usize = 1 << 27;
const INDEX_BITS: u32 = 22;
const INDEX_MASK: u32 = (1 << INDEX_BITS) - 1;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Freed,
    /// A variable or a temporary.
    Automatic,
    Heap,
    Static,
    /// It has no cells of its own, and shows the numbers of a `Native`.
    Lent(Ref, u32, Number),
    /// Likewise for the bytes of a string, which are followed by a zero.
    LentText(Ref),
}

struct Block {
    /// Its index, and above that how often the index has been used before.
    tag: u32,
    origin: Origin,
    cells: Vec<u64>,
}

pub(crate) struct Memory {
    blocks: Vec<Block>,
    free: Vec<u32>,
    /// Indices whose count has gone all the way round. They are used again only when no other is left.
    retired: Vec<u32>,
    used: usize,
}

impl Default for Memory {
    fn default() -> Self {
        let null = Block { tag: 0, origin: Origin::Freed, cells: Vec::new() };
        Self { blocks: vec![null], free: Vec::new(), retired: Vec::new(), used: 0 }
    }
}

pub(super) fn out_of_memory() -> Error {
    Error::new("The macro has used up its memory, which holds 134 million numbers in 4 million objects")
}

impl Memory {
    /// The cells are 0.
    #[inline]
    pub fn allocate(&mut self, cells: usize, origin: Origin) -> Result<Ref> {
        if cells > MOST_CELLS - self.used {
            return Err(out_of_memory());
        }
        let index = match self.free.pop() {
            Some(index) => index,
            None if self.blocks.len() > INDEX_MASK as usize => self.retired.pop().ok_or_else(out_of_memory)?,
            None => {
                self.blocks.push(Block { tag: self.blocks.len() as u32, origin, cells: Vec::new() });
                self.blocks.len() as u32 - 1
            }
        };
        let block = &mut self.blocks[index as usize];
        block.cells.try_reserve_exact(cells).map_err(|_| out_of_memory())?;
        block.cells.resize(cells, 0);
        block.origin = origin;
        self.used += cells;
        Ok(Ref::start_of(block.tag))
    }

    /// Only the address of its first cell frees a block.
    #[inline]
    pub fn free(&mut self, address: Ref) {
        if self.block(address).is_none() || address.offset() != 0 {
            return;
        }
        let index = address.tag() & INDEX_MASK;
        let block = &mut self.blocks[index as usize];
        self.used -= block.cells.len();
        if block.cells.capacity() > 16 {
            block.cells = Vec::new()
        } else {
            block.cells.clear()
        }
        (block.origin, block.tag) = (Origin::Freed, block.tag.wrapping_add(1 << INDEX_BITS));
        if block.tag == index { self.retired.push(index) } else { self.free.push(index) }
    }

    #[inline]
    fn block(&self, address: Ref) -> Option<&Block> {
        let block = self.blocks.get((address.tag() & INDEX_MASK) as usize)?;
        (block.tag == address.tag() && !matches!(block.origin, Origin::Freed)).then_some(block)
    }

    pub fn origin(&self, address: Ref) -> Origin {
        self.block(address).map_or(Origin::Freed, |block| block.origin)
    }

    pub fn set_origin(&mut self, address: Ref, origin: Origin) {
        if self.block(address).is_some() {
            self.blocks[(address.tag() & INDEX_MASK) as usize].origin = origin;
        }
    }

    #[inline(always)]
    pub fn get(&self, address: Ref) -> Option<u64> {
        let block = self.blocks.get((address.tag() & INDEX_MASK) as usize)?;
        if block.tag == address.tag() { block.cells.get(address.offset() as usize).copied() } else { None }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, address: Ref) -> Option<&mut u64> {
        let block = self.blocks.get_mut((address.tag() & INDEX_MASK) as usize)?;
        if block.tag == address.tag() { block.cells.get_mut(address.offset() as usize) } else { None }
    }

    /// The cells from an address to the end of its block.
    #[inline]
    pub fn rest(&self, address: Ref) -> Option<&[u64]> {
        self.block(address)?.cells.get(address.offset() as usize..)
    }

    pub fn rest_mut(&mut self, address: Ref) -> Option<&mut [u64]> {
        self.block(address)?;
        self.blocks[(address.tag() & INDEX_MASK) as usize].cells.get_mut(address.offset() as usize..)
    }

    /// Why an address has no cell.
    #[cold]
    pub fn fault(&self, address: Ref) -> Error {
        Error::new(match self.block(address) {
            None if address.tag() == 0 => "A null pointer is used".into(),
            None => "A dangling pointer or reference is used: its object was deleted or went out of scope".into(),
            Some(block) => outside(address, block.cells.len()),
        })
    }

    /// Checks that `delete` may be applied.
    pub fn check_deletable(&self, address: Ref) -> Result<()> {
        match self.origin(address) {
            Origin::Heap if address.offset() == 0 => Ok(()),
            Origin::Freed => fail!("This object has already been deleted"),
            _ => fail!("Only what \"new\" gave can be deleted"),
        }
    }
}

pub(super) fn outside(address: Ref, length: usize) -> String {
    format!("Element {} is outside its array, which has {length}", address.offset() as i32)
}
