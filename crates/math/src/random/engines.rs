//! The generators of uniform random numbers.

const WORDS: usize = 624;

/// Matsumoto and Nishimura's MT19937.
#[derive(Debug, Clone)]
pub(super) struct Twister {
    words: Box<[u32; WORDS]>,
    next: usize,
}

impl Twister {
    pub fn new(seed: u32) -> Self {
        let mut words = Box::new([seed; WORDS]);
        for at in 1..WORDS {
            words[at] = (words[at - 1] ^ (words[at - 1] >> 30)).wrapping_mul(1_812_433_253).wrapping_add(at as u32);
        }
        Self { words, next: WORDS }
    }

    #[cold]
    fn twist(&mut self) {
        let words = &mut *self.words;
        for at in 0..WORDS {
            let joined = (words[at] & 1 << 31) | (words[(at + 1) % WORDS] & !(1 << 31));
            words[at] = words[(at + 397) % WORDS] ^ (joined >> 1) ^ ((joined & 1) * 0x9908_b0df);
        }
        self.next = 0;
    }

    #[inline]
    pub fn word(&mut self) -> u32 {
        if self.next >= WORDS {
            self.twist();
        }
        let mut word = self.words[self.next];
        self.next += 1;
        word ^= word >> 11;
        word ^= (word << 7) & 0x9d2c_5680;
        word ^= (word << 15) & 0xefc6_0000;
        word ^ (word >> 18)
    }

    /// The word of the state that is used next.
    pub fn state(&self) -> u32 {
        self.words[self.next % WORDS]
    }
}

/// L'Ecuyer's maximally equidistributed combination of three Tausworthe generators.
#[derive(Debug, Clone)]
pub(super) struct Tausworthe(pub [u32; 3]);

impl Tausworthe {
    pub fn new(mut seed: u32) -> Self {
        let mut own = Self([2, 8, 16].map(|least| {
            seed = seed.wrapping_mul(69069);
            seed += if seed < least { least } else { 0 };
            seed
        }));
        for _ in 0..6 {
            own.word();
        }
        own
    }

    pub fn word(&mut self) -> u32 {
        for (state, [mask, a, b, c]) in self.0.iter_mut().zip([[!1, 13, 19, 12], [!7, 2, 25, 4], [!15, 3, 11, 17]]) {
            *state = ((*state & mask) << c) ^ (((*state << a) ^ *state) >> b);
        }
        self.0[0] ^ self.0[1] ^ self.0[2]
    }
}
