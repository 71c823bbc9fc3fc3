//! The names of the features of the built-in search data.

use advir_data::Names;

const FIELDS: [&str; 5] = ["body", "anchor text", "title", "URL", "whole document"];

fn for_each_field(measures: &[&str]) -> Vec<String> {
    measures.iter().flat_map(|measure| FIELDS.map(|field| format!("{measure} ({field})"))).collect()
}

/// The 136 features of MSLR-WEB.
pub(super) fn mslr() -> Names {
    let mut names = for_each_field(&["Query terms covered", "Share of query terms covered", "Length", "IDF"]);
    for measure in ["term frequency", "term frequency per length", "TF·IDF"] {
        for statistic in ["Sum", "Minimum", "Maximum", "Mean", "Variance"] {
            names.extend(for_each_field(&[&format!("{statistic} of {measure}")]));
        }
    }
    names.extend(for_each_field(&["Boolean model", "Vector space model", "BM25", "LMIR.ABS", "LMIR.DIR", "LMIR.JM"]));
    let of_the_page = [
        "Slashes in URL",
        "Length of URL in characters",
        "Inlinks",
        "Outlinks",
        "PageRank",
        "SiteRank",
        "Quality score",
        "Quality score 2",
        "Clicks on URL for this query",
        "Clicks on URL",
        "Dwell time on URL",
    ];
    names.iter().map(String::as_str).chain(of_the_page).collect()
}

/// The 46 features of MQ2008. Features 21 to 40 are BM25 and language-model scores. The data group them by field,
/// against their published names, so they are named only for the field that the data show.
pub(super) fn mq2008() -> Names {
    let mut names = for_each_field(&["Term frequency", "IDF", "TF·IDF", "Length"]);
    let fields = ["body or whole document", "anchor text", "title", "URL", "body or whole document"];
    names.extend((0..20).map(|index| format!("Text match {} ({})", 21 + index, fields[index / 4])));
    let of_the_page =
        ["PageRank", "Inlinks", "Outlinks", "Slashes in URL", "Length of URL in characters", "Child pages"];
    names.iter().map(String::as_str).chain(of_the_page).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn well_known_features_are_in_their_places() {
        let (mslr, mq2008) = (mslr(), mq2008());
        assert_eq!((mslr.len(), mq2008.len()), (136, 46));
        assert_eq!((mslr.at(109), mslr.at(129)), ("BM25 (whole document)", "PageRank"));
        assert_eq!((mq2008.at(28), mq2008.at(40)), ("Text match 29 (title)", "PageRank"));
    }
}
