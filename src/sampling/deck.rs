//! Uniform draws from a large catalogue that mostly stay in the processor's cache.
//!
//! Scoring a random item of a large table is mostly waiting for memory. So queries take their candidates in turn from a
//! deck of uniform draws, which is renewed as they go. One query's candidates are still uniform and independent, but
//! several queries see the same item. A query must not meet a card twice: repeated negatives cost much quality.

use crate::random::Random;

/// How many queries see a card before it is replaced.
const USES: usize = 8;
/// It shares no factor with [`USES`], so each round through the deck replaces other cards.
const SIZE: usize = 1535;

#[derive(Default, Clone)]
pub(super) struct Deck {
    /// Positions in the catalogue.
    cards: Vec<u32>,
    catalogue: usize,
    dealt: usize,
}

impl Deck {
    /// Whether a deck pays for a catalogue of this size, of which so many items may be drawn.
    pub(super) fn suits(catalogue: usize, free: usize) -> bool {
        catalogue >= 2 * SIZE && free >= catalogue / 2
    }

    pub(super) fn clear(&mut self) {
        self.cards.clear();
        self.dealt = 0;
    }

    /// Gives one query `count` positions in the catalogue, of those that are not `taken`. `prefetch` hears of each new card.
    pub(super) fn draw(
        &mut self,
        taken: &[bool],
        count: usize,
        random: &mut Random,
        prefetch: impl Fn(u32),
    ) -> Vec<u32> {
        if std::mem::replace(&mut self.catalogue, taken.len()) != taken.len() {
            self.clear();
        }
        self.cards.resize(SIZE, 0);
        let (mut draws, mut filled, first) = (vec![0; count], 0, self.dealt);
        let mut place = first % SIZE;
        while filled < count {
            let card = &mut self.cards[place];
            if self.dealt < SIZE || self.dealt - first >= SIZE || self.dealt.is_multiple_of(USES) {
                *card = random.below(taken.len()) as u32;
                prefetch(*card);
            }
            (self.dealt, place) = (self.dealt + 1, if place + 1 == SIZE { 0 } else { place + 1 });
            draws[filled] = *card;
            filled += usize::from(!taken[*card as usize]);
        }
        draws
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::random::Stream;

    fn queries(taken: &[bool], count: usize, queries: usize) -> Vec<Vec<u32>> {
        let (mut deck, mut random) = (Deck::default(), Random::new(1, Stream::Training));
        (0..queries).map(|_| deck.draw(taken, count, &mut random, |_| {})).collect()
    }

    #[test]
    fn draws_cover_the_free_items_evenly() {
        let (taken, mut tenths) = ((0..10_000).map(|at| at % 3 == 0).collect::<Vec<_>>(), [0.0_f64; 10]);
        for at in queries(&taken, 500, 2000).concat() {
            assert!(!taken[at as usize]);
            tenths[at as usize / 1000] += 1.0;
        }
        assert!(tenths.iter().all(|count| (count / 100_000.0 - 1.0).abs() < 0.04), "{tenths:?}");
    }

    #[test]
    fn queries_share_cards_but_none_meets_a_card_twice() {
        // In so large a catalogue, independent draws hardly ever repeat.
        let taken = vec![false; 20_000_000];
        let distinct = |draws: &[u32]| draws.iter().collect::<HashSet<_>>().len();
        for draws in queries(&taken, 2 * SIZE, 5) {
            assert!(distinct(&draws) > draws.len() - 4);
        }
        assert!(distinct(&queries(&taken, 1000, 100).concat()) < 100_000 / USES + 2 * SIZE);
    }
}
