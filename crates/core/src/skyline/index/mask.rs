//! A set of up to 256 rows, the size of one vector register.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(align(32))]
pub struct Mask(pub [u64; 4]);

impl Mask {
    pub const BITS: usize = 256;
    pub const EMPTY: Self = Self([0; 4]);

    /// Masks whose first `count` bits are set.
    pub fn filled(count: usize) -> Vec<Self> {
        let mut masks = vec![Self([u64::MAX; 4]); count / Self::BITS];
        if !count.is_multiple_of(Self::BITS) {
            let mut last = Self::EMPTY;
            (0..count % Self::BITS).for_each(|bit| last.insert(bit));
            masks.push(last);
        }
        masks
    }

    #[inline(always)]
    pub fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, bit: usize) {
        self.0[bit / 64] &= !(1 << (bit % 64));
    }

    #[inline(always)]
    pub fn contains(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    #[inline(always)]
    pub fn and(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]])
    }

    #[inline(always)]
    pub fn or(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }

    /// The 64-bit words of `masks`, each with the place of its first bit.
    #[inline(always)]
    pub fn words(masks: &[Self]) -> impl Iterator<Item = (usize, u64)> {
        (0..masks.len() * 4).map(|at| (at * 64, masks[at / 4].0[at % 4]))
    }
}

/// The places of the bits that are set, ascending.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
