//! The keywords' perfect hash, by Belazzougui, Botelho and Dietzfelbinger's "hash and displace".

use std::collections::BTreeMap;

use super::super::format::word::{self, SLOT_LEN, TEXT_LEN};
use super::endings::Code;
use super::keywords::Keywords;

/// How many are tried.
const SEEDS: u32 = 100;

type Key = [u8; 16];

#[derive(Default)]
pub(in crate::tables) struct WordTable {
    pub(in crate::tables) seed: u32,
    pub(in crate::tables) folds: bool,
    pub(in crate::tables) buckets: Vec<u8>,
    pub(in crate::tables) slots: Vec<u8>,
}

impl WordTable {
    /// There is none if too many keys differ only in the last byte of each half.
    pub(super) fn new(keywords: &Keywords) -> Option<Self> {
        let mut codes = BTreeMap::new();
        for (words, set) in keywords.sets.iter().zip(1..=u8::MAX) {
            codes.extend(words.iter().map(|(text, &code)| (key(text, set), code)));
        }
        if codes.is_empty() {
            return Some(Self::default());
        }
        // With a fifth of the slots free, about one seed in two will do.
        let bucket_bits = (codes.len() * 5 / 4).next_power_of_two().max(4).ilog2() - 1;
        let table = (0..SEEDS).find_map(|seed| Self::with_seed(&codes, seed, bucket_bits))?;
        Some(Self { folds: keywords.folds, ..table })
    }

    fn with_seed(codes: &BTreeMap<Key, Code>, seed: u32, bucket_bits: u32) -> Option<Self> {
        let mut members = vec![Vec::new(); 1 << bucket_bits];
        for (key, &code) in codes {
            let number = u128::from_le_bytes(*key);
            let (low, high) = (number as u64, (number >> 64) as u64);
            let (bucket, bits) = word::Hash::new(seed, bucket_bits).of(low, high);
            members[bucket].push((bits, key, code));
        }
        let mut order = Vec::from_iter(0..members.len());
        order.sort_by_key(|&bucket| std::cmp::Reverse(members[bucket].len()));

        let mut is_taken = vec![false; 2 << bucket_bits];
        let (mut buckets, mut slots) =
            (vec![[0; 2]; members.len()], vec![0; is_taken.len() * SLOT_LEN]);
        for bucket in order {
            let fits = |&shift: &usize| members[bucket].iter().all(|it| !is_taken[it.0 ^ shift]);
            let shift = (0..is_taken.len()).find(fits)?;
            buckets[bucket] = (shift as u16).to_le_bytes();
            for &(bits, key, code) in &members[bucket] {
                if std::mem::replace(&mut is_taken[bits ^ shift], true) {
                    return None;
                }
                let slot = &mut slots[(bits ^ shift) * SLOT_LEN..][..SLOT_LEN];
                slot.copy_from_slice(&[&key[..], &code.0.to_le_bytes()].concat());
            }
        }
        Some(Self { seed, folds: false, buckets: buckets.into_flattened(), slots })
    }
}

fn key(text: &[u8], set: u8) -> Key {
    let (mut key, kept) = ([0; 16], text.len().min(TEXT_LEN));
    key[..kept].copy_from_slice(&text[..kept]);
    (key[TEXT_LEN], key[TEXT_LEN + 1]) = (text.len() as u8, set);
    key
}
