//! A bounding volume hierarchy that is walked without a stack, so that a shader can walk it too.

use crate::space::Bounds;

#[derive(Debug)]
pub(crate) struct Cell {
    pub bounds: Bounds,
    /// The first cell that is not within this one.
    pub skip: u32,
    pub item: Option<u32>,
}

/// Cells in depth-first order, with one item in each leaf.
#[derive(Debug, Default)]
pub(crate) struct Hierarchy {
    pub cells: Vec<Cell>,
}

impl Hierarchy {
    /// Items with empty bounds are left out.
    pub fn new(bounds: impl Iterator<Item = Bounds>) -> Self {
        let mut items: Vec<_> = bounds.zip(0..).filter(|(bounds, _)| !bounds.is_empty()).collect();
        let mut hierarchy = Self { cells: Vec::with_capacity(2 * items.len()) };
        if !items.is_empty() {
            hierarchy.split(&mut items);
        }
        hierarchy
    }

    /// Halves the items by whichever face of their boxes varies most. Centres would not part concentric layers.
    fn split(&mut self, items: &mut [(Bounds, u32)]) {
        let bounds = items.iter().fold(Bounds::EMPTY, |all, item| all.union(item.0));
        let index = self.cells.len();
        self.cells.push(Cell { bounds, skip: 0, item: (items.len() == 1).then_some(items[0].1) });
        if items.len() > 1 {
            let lows = Bounds::around(items.iter().map(|item| item.0.min)).extent();
            let highs = Bounds::around(items.iter().map(|item| item.0.max)).extent();
            let by_low = lows.max_element() > highs.max_element();
            let axis = if by_low { lows } else { highs }.max_position();
            let key = |bounds: &Bounds| if by_low { bounds.min[axis] } else { bounds.max[axis] };
            let half = items.len() / 2;
            items.select_nth_unstable_by(half, |a, b| key(&a.0).total_cmp(&key(&b.0)));
            let (first, second) = items.split_at_mut(half);
            self.split(first);
            self.split(second);
        }
        self.cells[index].skip = self.cells.len() as u32;
    }

    /// The items whose cells, and all cells around them, are `wanted`.
    pub fn find(&self, mut wanted: impl FnMut(&Bounds) -> bool) -> impl Iterator<Item = usize> {
        let mut next = 0;
        std::iter::from_fn(move || {
            while let Some(cell) = self.cells.get(next) {
                let enters = wanted(&cell.bounds);
                next = if enters { next + 1 } else { cell.skip as usize };
                if let Some(item) = cell.item.filter(|_| enters) {
                    return Some(item as usize);
                }
            }
            None
        })
    }
}
