//! Finding copies that distort a test figure: held-out labels that training has seen, and texts that occur twice.

use std::hash::{Hash, Hasher};

use foldhash::{HashMap, HashSet};

use crate::wording::{counted, grouped};
use crate::{Collection, DocId, Inputs, Labels, Names, Part, QueryId, Ragged, Texts};

/// Which texts of a collection are the same. Empty where it has no texts.
#[derive(Default)]
pub(crate) struct Copies {
    /// For each answer, a number that only the same text has.
    answers: Vec<u32>,
    /// The same for each question, in the same numbers.
    questions: Vec<u32>,
    /// For each number, how many answers have that text.
    answer_counts: Vec<u32>,
    /// The document that has a query's id and its text.
    own_documents: HashMap<QueryId, DocId>,
}

/// Two texts are the same if they differ only in case, spaces and punctuation. `C++` is not `C#`.
struct Text<'a> {
    words: &'a [u32],
    title: &'a str,
}

impl Hash for Text<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.words.hash(hasher);
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        let signs = |text: &Self| text.title.bytes().filter(|byte| b"#$%&*+<=>@^|~".contains(byte));
        self.words == other.words
            && signs(self).eq(signs(other))
            && (!self.words.is_empty() || self.title == other.title)
    }
}

impl Eq for Text<'_> {}

impl Copies {
    pub(crate) fn of(collection: &Collection) -> Self {
        fn texts<'a>(words: &'a Ragged<u32>, titles: &'a Names) -> impl Iterator<Item = Text<'a>> {
            words.rows().enumerate().map(|(index, words)| Text { words, title: titles.at(index) })
        }
        let Inputs::Texts(Texts { questions, answers, .. }) = &collection.inputs else { return Self::default() };
        let mut numbers = HashMap::default();
        let mut number = |text| {
            let next = numbers.len() as u32;
            *numbers.entry(text).or_insert(next)
        };
        let answers: Vec<u32> = texts(answers, &collection.document_titles).map(&mut number).collect();
        let questions: Vec<u32> = texts(questions, &collection.query_titles).map(&mut number).collect();
        let mut answer_counts = vec![0; numbers.len()];
        answers.iter().for_each(|&text| answer_counts[text as usize] += 1);

        let asked = questions.iter().zip(collection.query_ids.iter()).zip((0..).map(QueryId));
        let also_answers: HashMap<_, _> = asked.filter(|((text, _), _)| answer_counts[**text as usize] > 0).collect();
        let documents = answers.iter().zip(collection.document_ids.iter()).zip((0..).map(DocId));
        let own_documents =
            documents.filter_map(|(key, document)| Some((*also_answers.get(&key)?, document))).collect();
        Self { answers, questions, answer_counts, own_documents }
    }

    /// The document that is the query itself, unless it is labelled as one of its `positives`.
    pub(crate) fn own_document(&self, query: QueryId, positives: &[DocId]) -> Option<DocId> {
        self.own_documents.get(&query).copied().filter(|own| !positives.contains(own))
    }

    /// How many of these answers have this text.
    fn count_among(&self, text: u32, answers: &[DocId]) -> u32 {
        answers.iter().filter(|answer| self.answers[answer.index()] == text).count() as u32
    }
}

/// What someone who reads a figure on these parts must know. They are in the order of [`Part::ALL`].
pub(crate) fn caveats(collection: &Collection, copies: &Copies, parts: &[Labels; 3]) -> Vec<String> {
    const NAMES: [&str; 3] = ["training", "validation", "test"];
    let mut found = Vec::new();
    for (seen, held_out) in [(Part::Train, Part::Test), (Part::Valid, Part::Test), (Part::Train, Part::Valid)] {
        let [seen, held_out] = [seen, held_out].map(|part| (NAMES[part as usize], &parts[part as usize]));
        if seen.1.count() > 0 && held_out.1.count() > 0 {
            found.extend(overlap(collection, copies, seen, held_out));
        }
    }
    let test = &parts[Part::Test as usize];
    if matches!(collection.inputs, Inputs::Texts(_)) && test.count() > 0 {
        found.extend(repeated_answers(copies, test));
        found.extend(questions_among_answers(copies, test));
    }
    found
}

/// A part's labels, with its name.
type Named<'a> = (&'a str, &'a Labels);

fn overlap(
    collection: &Collection,
    copies: &Copies,
    (earlier, seen): Named,
    (part, held_out): Named,
) -> Option<String> {
    let (pairs, all) = match &collection.inputs {
        Inputs::Ids => (held_out.pairs().filter(|&(user, item)| seen.contains(user, item)).count(), "pair"),
        Inputs::Features(_) => {
            let row = |at: u32| bytemuck::cast_slice::<f32, u32>(collection.feature_rows(at..at + 1));
            // With few features, rows of unrelated queries are often equal. So the queries must look alike too.
            let key = |(query, DocId(at))| {
                let rows = collection.candidates(query);
                (rows.len(), row(rows.start), row(rows.end - 1), row(at))
            };
            (in_both(seen, held_out, key), "positive")
        }
        Inputs::Texts(_) => {
            let texts =
                |(query, answer): (QueryId, DocId)| (copies.questions[query.index()], copies.answers[answer.index()]);
            (in_both(seen, held_out, texts), "pair")
        }
    };
    let mut facts = Vec::new();
    if pairs > 0 {
        let how = if collection.features().is_some() { ", with exactly the same features" } else { "" };
        facts.push(format!("{}{how}", some_of(pairs, held_out.count(), &format!("{part} {all}"))));
    }
    if let Inputs::Texts(_) = collection.inputs {
        // A split of the positives puts one question into both parts on purpose.
        let known: HashSet<u32> = measured(seen).map(|query| copies.questions[query.index()]).collect();
        let is_copy = |query: &QueryId| seen.of(*query).is_empty() && known.contains(&copies.questions[query.index()]);
        let count = measured(held_out).filter(is_copy).count();
        facts.extend((count > 0).then(|| some_of(count, measured(held_out).count(), &format!("{part} question"))));
    }
    (!facts.is_empty())
        .then(|| format!("Also in the {earlier} data: {}. The {part} figures may be too high.", facts.join(", and ")))
}

/// How many held-out positives have the same `key` as one that was seen.
fn in_both<Key: Hash + Eq>(seen: &Labels, held_out: &Labels, key: impl Fn((QueryId, DocId)) -> Key) -> usize {
    let known: HashSet<Key> = seen.pairs().map(&key).collect();
    held_out.pairs().filter(|&pair| known.contains(&key(pair))).count()
}

fn repeated_answers(copies: &Copies, test: &Labels) -> Option<String> {
    let texts = copies.answer_counts.iter().filter(|&&count| count > 1).count();
    let has_wrong_copy = |query: &QueryId| {
        let right = test.of(*query);
        let mut texts = right.iter().map(|answer| copies.answers[answer.index()]);
        texts.any(|text| {
            copies.answer_counts[text as usize] > 1
                && copies.answer_counts[text as usize] > copies.count_among(text, right)
        })
    };
    let effect = match measured(test).filter(has_wrong_copy).count() {
        0 => "Each copy is ranked as an answer of its own.".into(),
        count => format!(
            "For {}, a copy of a right answer counts as wrong, so the test figures may be too low.",
            some_of(count, measured(test).count(), "test question")
        ),
    };
    (texts > 0).then(|| format!("Found {} under two or more ids. {effect}", counted(texts, "answer text")))
}

fn questions_among_answers(copies: &Copies, test: &Labels) -> impl Iterator<Item = String> {
    let [mut own, mut right, mut wrong] = [0; 3];
    for query in measured(test) {
        let text = copies.questions[query.index()];
        let is_own = u32::from(copies.own_document(query, test.of(query)).is_some());
        let labelled = copies.count_among(text, test.of(query));
        own += is_own as usize;
        right += usize::from(labelled > 0);
        wrong += usize::from(copies.answer_counts[text as usize] > labelled + is_own);
    }
    let all = measured(test).count();
    let findings = [
        (own, "a document has the question's own id and text. It is left out of that ranking, as in BEIR"),
        (right, "a right answer is the text of the question itself, so the test figures may be too high"),
        (wrong, "the text of the question is also a wrong answer, so the test figures may be too low"),
    ];
    let found = findings.into_iter().filter(|finding| finding.0 > 0);
    found.map(move |(count, fact)| format!("For {}, {fact}.", some_of(count, all, "test question")))
}

/// The queries that have a positive.
fn measured(labels: &Labels) -> impl Iterator<Item = QueryId> {
    labels.queries.iter().copied().filter(|&query| !labels.of(query).is_empty())
}

/// `8 of the 10 test pairs`.
fn some_of(some: usize, all: usize, noun: &str) -> String {
    format!("{} of the {}", grouped(some as u64), counted(all, noun))
}
