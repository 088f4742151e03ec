//! One value for the old grammar and one for the new.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    Old,
    New,
}

impl Version {
    pub const BOTH: [Version; 2] = [Version::Old, Version::New];

    pub fn other(self) -> Version {
        match self {
            Version::Old => Version::New,
            Version::New => Version::Old,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pair<T> {
    pub old: T,
    pub new: T,
}

impl<T> Pair<T> {
    /// Makes the old value first.
    pub fn from_fn(mut make: impl FnMut(Version) -> T) -> Pair<T> {
        Pair { old: make(Version::Old), new: make(Version::New) }
    }

    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Pair<U> {
        Pair { old: convert(self.old), new: convert(self.new) }
    }

    pub fn as_ref(&self) -> Pair<&T> {
        Pair { old: &self.old, new: &self.new }
    }

    /// Whether the test holds for both values.
    pub fn both(&self, test: impl Fn(&T) -> bool) -> bool {
        test(&self.old) && test(&self.new)
    }

    /// Whether the test holds for at least one value.
    pub fn either(&self, test: impl Fn(&T) -> bool) -> bool {
        test(&self.old) || test(&self.new)
    }
}

impl<T: PartialEq> Pair<T> {
    pub fn is_same(&self) -> bool {
        self.old == self.new
    }
}

impl<T> Index<Version> for Pair<T> {
    type Output = T;

    fn index(&self, version: Version) -> &T {
        match version {
            Version::Old => &self.old,
            Version::New => &self.new,
        }
    }
}

impl<T> IndexMut<Version> for Pair<T> {
    fn index_mut(&mut self, version: Version) -> &mut T {
        match version {
            Version::Old => &mut self.old,
            Version::New => &mut self.new,
        }
    }
}
