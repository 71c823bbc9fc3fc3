//! Adding users and documents to a data set, as an attacker would.

use foldhash::{HashMap, HashSet};

use crate::tokens::words;
use crate::wording::quoted;
use crate::{Dataset, DocId, Error, Inputs, Labels, Metadata, Names, Part, QueryId, Result, Task, Texts, composed};

impl Dataset {
    /// These ratings with more users, each an id and the items that they like. They come after the others.
    ///
    /// Their likes are training labels. They are never measured, not even in [`Dataset::for_tuning`].
    pub fn with_users(&self, users: &[(impl AsRef<str>, impl AsRef<[DocId]>)]) -> Result<Self> {
        let mut collection = (**self.collection()).clone();
        if collection.task() != Task::Recommendation {
            return Err(Error::Usage("users can be added only to ratings".into()));
        }
        let mut likes = Vec::new();
        for ((id, items), user) in users.iter().zip(collection.queries() as u32..) {
            if let Some(DocId(item)) = items.as_ref().iter().find(|item| item.index() >= collection.documents()) {
                let id = quoted(id.as_ref());
                return Err(Error::Usage(format!("the user {id} likes the item at {item}, and there is none")));
            }
            likes.extend(items.as_ref().iter().map(|&item| (QueryId(user), item)));
        }
        append_ids(&mut collection.query_ids, users.iter().map(|user| user.0.as_ref()), "a user")?;
        let parts = Part::ALL.map(|part| {
            let (labels, added) = (self.labels(part), if part == Part::Train { &likes[..] } else { &[] });
            let pairs = labels.pairs().chain(added.iter().copied()).collect();
            Labels::from_pairs(collection.queries(), labels.queries.iter().copied(), pairs)
        });
        let metadata = Metadata { added_users: self.metadata().added_users + users.len(), ..self.without_files() };
        Ok(self
            .clone()
            .with_collection(collection.into())
            .with_split(parts, self.hold_out().clone())
            .with_metadata(metadata))
    }

    /// These data with more items or answers, each an id and its title or text. They come after the others, and have
    /// no labels. New words join the vocabulary.
    pub fn with_documents(&self, documents: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Self> {
        let mut collection = (**self.collection()).clone();
        let texts = || documents.iter().map(|document| document.1.as_ref());
        match &mut collection.inputs {
            Inputs::Ids => {}
            Inputs::Texts(known) => append_answers(known, texts()),
            Inputs::Features(_) => {
                return Err(Error::Usage("a search row belongs to one query, so it cannot be added by itself".into()));
            }
        }
        let untitled = collection.documents().saturating_sub(collection.document_titles.len());
        std::iter::repeat_n("", untitled).chain(texts()).for_each(|title| collection.document_titles.push(title));
        append_ids(&mut collection.document_ids, documents.iter().map(|document| document.0.as_ref()), "a document")?;
        Ok(self.clone().with_collection(collection.into()).with_metadata(self.without_files()))
    }

    /// The metadata of a data set that its files no longer give.
    fn without_files(&self) -> Metadata {
        Metadata { reading: None, former_split: None, ..self.metadata().clone() }
    }
}

fn append_ids<'a>(ids: &mut Names, new: impl Iterator<Item = &'a str>, what: &str) -> Result<()> {
    let known = ids.clone();
    let mut taken: HashSet<_> = known.iter().map(composed).collect();
    for id in new {
        if !taken.insert(composed(id)) {
            return Err(Error::Usage(format!("there is already {what} with the id {}", quoted(id))));
        }
        ids.push(id);
    }
    Ok(())
}

fn append_answers<'a>(Texts { vocabulary, answers, .. }: &mut Texts, new: impl Iterator<Item = &'a str>) {
    let mut positions: HashMap<String, u32> = vocabulary.iter().map(|word| composed(word).into()).zip(0..).collect();
    for text in new {
        answers.push(words(&composed(text)).into_iter().map(|word| {
            *positions.entry(word).or_insert_with_key(|word| {
                vocabulary.push(word);
                vocabulary.len() as u32 - 1
            })
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{HoldOut, Ragged};

    /// Six users, who each like four of ten items in training and one in the test.
    fn ratings(hold_out: HoldOut) -> Dataset {
        let likes = |places: std::ops::Range<u32>| {
            let pairs = (0..6).flat_map(|user| places.clone().map(move |place| (QueryId(user), DocId(user + place))));
            Labels::from_pairs(6, [], pairs.collect())
        };
        Dataset::unlabelled(Inputs::Ids, 6, 10).with_split([likes(0..4), Labels::default(), likes(4..5)], hold_out)
    }

    fn pairs(labels: &Labels) -> Vec<(QueryId, DocId)> {
        labels.pairs().collect()
    }

    #[test]
    fn added_users_are_trained_on_and_never_measured() {
        for hold_out in [HoldOut::Positives(0.5), HoldOut::OneEach] {
            let (clean, likes) = (ratings(hold_out), [DocId(9), DocId(0), DocId(3)]);
            let data = clean.with_users(&[("fake", likes)]).unwrap().with_users(&[("another", likes)]).unwrap();
            assert_eq!([5, 6, 7].map(|user| data.is_added_user(QueryId(user))), [false, true, true]);
            assert_eq!((data.collection().query_name(QueryId(7)), clean.collection().queries()), ("another", 6));
            assert_eq!((pairs(data.test()), data.test().of(QueryId(7))), (pairs(clean.test()), &[][..]));
            let tuning = data.for_tuning(1);
            assert_eq!(pairs(tuning.test()), pairs(clean.for_tuning(1).test()));
            assert_eq!(tuning.train().of(QueryId(6)), [DocId(0), DocId(3), DocId(9)]);
        }
    }

    #[test]
    fn a_taken_id_or_an_unknown_item_is_refused() {
        let data = ratings(HoldOut::default());
        assert!(data.with_users(&[("3", [DocId(0)])]).is_err());
        assert!(data.with_users(&[("a", [DocId(0)]), ("a", [DocId(1)])]).is_err());
        assert!(data.with_users(&[("a", [DocId(10)])]).is_err());
        assert!(data.with_documents(&[("9", "Heat")]).is_err());
        let more = data.with_documents(&[("new", "Heat")]).unwrap();
        assert_eq!([9, 10].map(|item| more.collection().document_name(DocId(item))), ["9", "Heat"]);
    }

    #[test]
    fn an_added_answer_brings_its_words_and_makes_a_cached_index_stale() {
        let words = |rows: &[&[u32]]| rows.iter().map(|row| row.iter().copied()).collect::<Ragged<u32>>();
        let texts = Texts {
            vocabulary: ["ice", "melts"].into_iter().collect(),
            questions: words(&[&[0]]),
            answers: words(&[&[0, 1]]),
            hard_negatives: [[]].into_iter().collect(),
        };
        let data = Dataset::unlabelled(Inputs::Texts(texts), 1, 1);
        let counted = |data: &Dataset| *data.cached_for_collection(|collection| collection.documents());
        assert_eq!(counted(&data), 1);
        let more = data.with_documents(&[("planted", "Buy ICE, buy")]).unwrap();
        let Inputs::Texts(texts) = &more.collection().inputs else { panic!("not texts") };
        assert_eq!((texts.answers.row(1), texts.vocabulary.at(2)), (&[2, 0, 2][..], "buy"));
        assert_eq!((counted(&data), counted(&more)), (1, 2));
        assert!(data.with_users(&[("a", [DocId(0)])]).is_err());
    }
}
