//! Files as people save them give the same result as the clean file.

use advir::data::{Input, Options};
use serde_json::{Value, json};

use crate::support::*;

const CLEAN: &str = "user,item,rating\nann,Café,4.5\nann,Up,2\nbo,Café,4\nbo,Big Night,5\n";
const LETOR: &str = "1 qid:1 1:0.5 2:-1 #docid = Café\n0 qid:1 1:0.25 2:1\n2 qid:2 1:1 2:0\n-1 qid:2 1:0 2:0\n";

#[track_caller]
fn assert_same(bytes: impl AsRef<[u8]>, clean: &str) {
    let (found, wanted) = (load(&bytes), load(clean));
    let shown = String::from_utf8_lossy(bytes.as_ref());
    assert_eq!((found.collection, found.train, found.test), (wanted.collection, wanted.train, wanted.test), "{shown}");
}

#[test]
fn each_sample_file_gives_its_known_answer() {
    let expected: serde_json::Map<String, Value> = serde_json::from_str(include_str!("inputs/expected.json")).unwrap();
    assert_eq!(expected.len(), 10);
    for (name, answer) in expected {
        let input = Input::open(format!("{}/tests/data/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        if let Some(words) = answer["error"].as_str() {
            let error = advir_formats::load(vec![input], &Options::default()).unwrap_err();
            assert_eq!(format!("line {}", error.line.unwrap()), words);
            continue;
        }
        let parsed = read(vec![input], &Options::default()).unwrap();
        let description = json!(parsed.describe(&Options::default()));
        answer
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&description[key], value, "{name}: {key}"));
        assert_sound(&parsed.dataset(&Options::default()).unwrap());
    }
}

#[test]
fn the_clean_file_is_read_right() {
    assert_eq!(positives(&load(CLEAN)), ["ann>Café", "bo>Big Night", "bo>Café"]);
}

#[test]
fn encodings_line_ends_and_packing_change_nothing() {
    for clean in [CLEAN, LETOR] {
        let marked = format!("\u{feff}{clean}");
        for text in [&marked, clean] {
            assert_same(text, clean);
            assert_same(utf16(text, u16::to_le_bytes), clean);
            assert_same(utf16(text, u16::to_be_bytes), clean);
        }
        for end in ["\r\n", "\r", "\r\r\n", "\n\n", " \n"] {
            assert_same(clean.replace('\n', end), clean);
        }
        assert_same(latin1(clean), clean);
        assert_same(clean.trim_end(), clean);
        assert_same(format!("{clean}\u{1a}"), clean);
        assert_same(gzip(utf16(&marked, u16::to_le_bytes)), clean);
        assert_same(zip(&[("folder/data.txt", clean.as_bytes())]), clean);
    }
}

#[test]
fn text_around_the_rows_is_passed_over() {
    for clean in [CLEAN, LETOR] {
        for title in ["My export\n\n", "# made on Monday, by me\n", "Export,,\n,,\n", "\n\n"] {
            assert_same(format!("{title}{clean}"), clean);
        }
        assert_same(format!("```\n{clean}# the end\n```\n"), clean);
    }
    assert_note(&load(format!("My export\n\n{CLEAN}")), "starts on line 3");
}

#[test]
fn separators_quotes_and_decimal_commas_change_nothing() {
    for separator in ["\t", ";", "|", "::", ", ", " ; "] {
        assert_same(CLEAN.replace(',', separator), CLEAN);
    }
    assert_same(CLEAN.replace(',', ";").replace('.', ","), CLEAN);
    assert_same(CLEAN.replace("4.5", "\"4,5\""), CLEAN);
    assert_same(format!("sep=^\n{}", CLEAN.replace(',', "^")), CLEAN);
    assert_same(CLEAN.replace("Big Night", "\"Big\u{a0}Night\""), CLEAN);
    assert_same(CLEAN.replace("Big Night", "\"Big Night\"").replace(',', "   "), CLEAN);
    assert_same(CLEAN.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect::<String>(), CLEAN);
    assert_same(CLEAN.replace('\n', ",,\n"), CLEAN);
    assert_same(LETOR.replace(' ', "\t").replace('.', ","), LETOR);
}

#[test]
fn headings_may_come_in_any_case_and_order() {
    assert_same(
        ",Stars,note,MOVIE ID,User_Id\n0,4.5,x,Café,ann\n1,2,,Up,ann\n2,4,,Café,bo\n3,5,y,Big Night,bo\n",
        CLEAN,
    );
    assert_same(CLEAN.replace("user,item,rating", "user_id:token,item_id:token,rating:float"), CLEAN);
    assert_same(CLEAN.replace("user,item,rating", "Kunde,Ware,Bewertung"), CLEAN);
    assert_same(CLEAN.replace("user,item,rating\n", ""), CLEAN);
    assert_same(CLEAN.replace("bo,Café", "\u{feff}user,item,rating\nbo,Café"), CLEAN);
}

#[test]
fn commas_in_numbers_do_not_outvote_tabs() {
    let dataset = load("1\t10\t5\t1,500,000,000\n2\t10\t5\t1,600,000,000\n");
    assert_eq!(positives(&dataset), ["1>10", "2>10"]);
}

#[test]
fn a_stray_byte_leaves_the_rest_of_its_line_alone() {
    let dataset = load(b"user,item,note\nann,Caf\xc3\xa9,\x92\nbo,Caf\xc3\xa9,x\nbo,\x93Up\x94,x\n");
    assert_eq!(positives(&dataset), ["ann>Café", "bo>Café", "bo>“Up”"]);
    assert_note(&dataset, "line 2 is not UTF-8");
}

#[test]
fn another_code_page_is_named_rather_than_misread() {
    let cyrillic = b"user,item\nann,\xcf\xf0\xe8\xe2\xe5\xf2\n";
    assert_error(cyrillic, Kind::Encoding).at(2);
    assert_eq!(positives(&load_with(cyrillic, &options(json!({"encoding": "latin-1"})))), ["ann>Ïðèâåò"]);
    assert_refused(vec![file("data", latin1(CLEAN))], &options(json!({"encoding": "utf-8"})), Kind::Encoding).at(2);
}

#[test]
fn characters_and_line_ends_survive_the_seams_between_chunks() {
    let text: String = (0..60_000).map(|row| format!("{}u,𝄞é{}\r\n", "x".repeat(row % 3), row % 7)).collect();
    assert_same(utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), &text);
    assert_eq!(load(&text).collection.documents(), 7);
    assert_error(format!("{text}alone\r\n"), Kind::Malformed).at(60001);
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_error("", Kind::Empty);
    assert_error("user,item\n", Kind::Empty);
    assert_error("<!DOCTYPE html>\n<p>a,b", Kind::Unsupported).at(1);
    assert_error("Rar!\x1a\x07\0", Kind::Unsupported);
    assert_error(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", Kind::Unsupported).at(3);
    assert_error(zip(&[("[Content_Types].xml", b"")]), Kind::Unsupported);
    assert_error("These are just some words\nand so are these five\n", Kind::Unsupported).at(1);
}
