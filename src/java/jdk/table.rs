//! A chained hash table that is walked in the order of Java's `HashMap`.
//!
//! That order follows from the number of buckets and from where each key joined its chain. Java
//! turns a chain of over eight keys into a tree, and only such a bucket is ordered differently.

use crate::java::value::Value;

index_vec::define_index_type! {
    pub(super) struct SlotId = u32;
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub hash: u32,
    pub key: Value,
    pub value: Value,
    /// In its bucket.
    pub next: Option<SlotId>,
    older: Option<SlotId>,
    newer: Option<SlotId>,
}

/// `put` adds to the end of a chain, but `computeIfAbsent` and its kin add to the front.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChainEnd {
    Front,
    Back,
}

pub(super) struct Table {
    pub slots: index_vec::IndexVec<SlotId, Slot>,
    free: Vec<SlotId>,
    /// Empty until the first key comes.
    buckets: Vec<Option<SlotId>>,
    oldest: Option<SlotId>,
    newest: Option<SlotId>,
    pub initial_buckets: usize,
    pub has_chosen_capacity: bool,
    pub load_factor: f32,
    pub keeps_insertion_order: bool,
    pub compares_by_identity: bool,
    pub version: i32,
    /// How much of the table's size the memory limit knows of.
    pub charged_bytes: usize,
}

impl Default for Table {
    fn default() -> Table {
        Table {
            slots: index_vec::IndexVec::new(),
            free: Vec::new(),
            buckets: Vec::new(),
            oldest: None,
            newest: None,
            initial_buckets: 16,
            has_chosen_capacity: false,
            load_factor: 0.75,
            keeps_insertion_order: false,
            compares_by_identity: false,
            version: 0,
            charged_bytes: 0,
        }
    }
}

/// Java doubles a table of fewer buckets than this when a chain grows longer than that.
const SMALL_TABLE: usize = 64;
const LONG_CHAIN: usize = 8;

impl Table {
    pub(super) fn len(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    pub(super) fn bucket_count(&self) -> usize {
        self.buckets.len()
    }

    /// A bound on the size after one more key.
    pub(super) fn bytes_after_insert(&self) -> usize {
        let buckets = self.buckets.len().max(self.initial_buckets);
        2 * ((self.slots.len() + 1) * size_of::<Slot>() + buckets * size_of::<Option<SlotId>>())
    }

    fn bucket_of(&self, hash: u32) -> usize {
        hash as usize & self.buckets.len().wrapping_sub(1)
    }

    pub(super) fn chain_start(&self, hash: u32) -> Option<SlotId> {
        *self.buckets.get(self.bucket_of(hash))?
    }

    fn chain(&self, hash: u32) -> impl Iterator<Item = SlotId> {
        std::iter::successors(self.chain_start(hash), |&slot| self.slots[slot].next)
    }

    pub(super) fn is_too_small_for(&self, size: usize) -> bool {
        !self.buckets.is_empty() && size > (self.buckets.len() as f32 * self.load_factor) as usize
    }

    /// Adds a key that the table lacks.
    pub(super) fn insert(&mut self, hash: u32, key: Value, value: Value, end: ChainEnd) {
        if self.buckets.is_empty() {
            self.buckets = vec![None; self.initial_buckets];
        }
        let slot = Slot { hash, key, value, next: None, older: None, newer: None };
        let id = match self.free.pop() {
            Some(id) => {
                self.slots[id] = slot;
                id
            }
            None => self.slots.push(slot),
        };
        match (end, self.chain(hash).last()) {
            (ChainEnd::Back, Some(last)) => self.slots[last].next = Some(id),
            _ => self.push_on_chain(id),
        }
        self.link_as_newest(id);

        let longest = if end == ChainEnd::Back { LONG_CHAIN } else { LONG_CHAIN - 1 };
        let is_crowded = self.buckets.len() < SMALL_TABLE && self.chain(hash).count() > longest;
        if is_crowded || (end == ChainEnd::Back && self.is_too_small_for(self.len())) {
            self.double();
        }
    }

    fn push_on_chain(&mut self, id: SlotId) {
        let bucket = self.bucket_of(self.slots[id].hash);
        self.slots[id].next = self.buckets[bucket].replace(id);
    }

    /// Keys that stay in one chain keep their order.
    pub(super) fn double(&mut self) {
        let buckets = 0..self.buckets.len() as u32;
        let in_order: Vec<SlotId> = buckets.flat_map(|bucket| self.chain(bucket)).collect();
        self.buckets = vec![None; 2 * self.buckets.len()];
        for id in in_order.into_iter().rev() {
            self.push_on_chain(id);
        }
    }

    /// Does nothing for a slot that is not in use.
    pub(super) fn delete(&mut self, id: SlotId) {
        let Some(&Slot { hash, next, .. }) = self.slots.get(id) else { return };
        let previous = self.chain(hash).find(|&slot| self.slots[slot].next == Some(id));
        let bucket = self.bucket_of(hash);
        match previous {
            Some(previous) => self.slots[previous].next = next,
            None if self.buckets[bucket] == Some(id) => self.buckets[bucket] = next,
            None => return,
        }
        self.unlink(id);
        self.free.push(id);
    }

    pub(super) fn move_to_end(&mut self, id: SlotId) {
        if self.newest != Some(id) {
            self.unlink(id);
            self.link_as_newest(id);
        }
    }

    fn link_as_newest(&mut self, id: SlotId) {
        self.version = self.version.wrapping_add(1);
        self.slots[id].older = self.newest;
        self.slots[id].newer = None;
        match self.newest.replace(id) {
            Some(older) => self.slots[older].newer = Some(id),
            None => self.oldest = Some(id),
        }
    }

    fn unlink(&mut self, id: SlotId) {
        self.version = self.version.wrapping_add(1);
        let Slot { older, newer, .. } = self.slots[id];
        match older {
            Some(older) => self.slots[older].newer = newer,
            None => self.oldest = newer,
        }
        match newer {
            Some(newer) => self.slots[newer].older = older,
            None => self.newest = older,
        }
    }

    pub(super) fn clear(&mut self) {
        self.version = self.version.wrapping_add(1);
        self.slots.clear();
        self.free.clear();
        self.buckets.fill(None);
        self.oldest = None;
        self.newest = None;
    }

    /// The slot that iteration visits after this one, or first of all.
    pub(super) fn after(&self, slot: Option<&Slot>) -> Option<SlotId> {
        let first_from = |bucket| self.buckets.iter().skip(bucket).find_map(|&start| start);
        match slot {
            None if self.keeps_insertion_order => self.oldest,
            None => first_from(0),
            Some(slot) if self.keeps_insertion_order => slot.newer,
            Some(slot) => slot.next.or_else(|| first_from(self.bucket_of(slot.hash) + 1)),
        }
    }
}
