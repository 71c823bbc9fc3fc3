//! Rows of a query with its right and its wrong passages, as FlagEmbedding, Tevatron and Sentence Transformers write
//! them: `query`, `pos` and `neg`, or other headings to that effect.

use advir_data::Task;

use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary, table};
use crate::table::columns::is_number;
use crate::table::headings::{GRADE, LABEL, QUESTION_ID, RATING, USER};
use crate::table::layout::Layout;
use crate::table::roles::Roles;

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Table), recognises, read };

const QUERIES: &str = "query question anchor querytext q prompt";
const RIGHT: &str = "pos positive positives positivepassages positivepassage positivectxs posdoc posdocs postext \
    positivetext positiveanswer positivedocument positivedocuments chosen";

fn roles(layout: &Layout, has_corpus: bool) -> Option<Roles> {
    let known = &layout.known;
    let (query, document) = (known.exactly(QUERIES)?, known.exactly(RIGHT)?);
    // Beside a label, or as a number, `pos` is a position.
    let is_other_table = [USER, LABEL, GRADE, RATING].iter().any(|names| known.id_of(names).is_some())
        || layout.mostly(query, is_number)
        || layout.mostly(document, is_number) && !has_corpus;
    let (wrong, id) = (known.negatives().collect(), known.exactly(QUESTION_ID));
    (!is_other_table).then(|| Roles { are_texts: true, query, document, wrong, id, ..Roles::default() })
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    start.may_be(Task::Answering)
        && !start.has_chosen_columns()
        && start.layout().is_ok_and(|layout| roles(layout, reader.has_several_files).is_some())
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    table::read_with(&roles(layout, true).unwrap_or_default(), start, layout, lines, reader)
}
