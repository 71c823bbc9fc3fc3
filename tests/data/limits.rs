//! Limits, progress and cancelling.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::ControlFlow;

use advir::data::{self, Input, LIMITS, Options};

use crate::support::*;

/// A file that claims a size, or cannot seek like a pipe.
struct Stream<R>(R, Option<u64>);

impl<R: Read> Read for Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> Seek for Stream<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        self.1.ok_or(io::ErrorKind::Unsupported.into())
    }
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let input = Input::new("huge", Stream(io::empty(), Some(LIMITS.bytes + 1)));
    assert_refused(vec![input], &Options::default(), Kind::Limit);
}

#[test]
fn an_endless_line_is_refused() {
    for (start, line) in [("", 1), ("user,item\nu,a\nu,", 3)] {
        let input = Input::new("endless", Stream(start.as_bytes().chain(io::repeat(b'x')), None));
        assert_refused(vec![input], &Options::default(), Kind::Limit).at(line);
    }
}

#[test]
fn an_endless_quote_is_refused() {
    let input = Input::new("endless", Stream(b"user,item\nu,a\nu,\"".chain(io::repeat(b'\n')), None));
    assert_refused(vec![input], &Options::default(), Kind::Malformed).at(3);
}

#[test]
fn too_many_columns_are_refused() {
    assert_error(format!("user,item\nu,a\nu,b{}\n", ",".repeat(20_000)), Kind::Limit).at(3);
}

#[test]
fn a_file_that_unpacks_beyond_reason_is_refused() {
    let rows = format!("user,item\nu,a\n{}", format!("#{}\n", " ".repeat(100_000)).repeat(170));
    assert_error(gzip(&rows), Kind::Limit);
    assert_error(zip(&[("rows.csv", rows.as_bytes())]), Kind::Limit);
}

#[test]
fn rows_on_course_for_too_many_values_are_refused_early() {
    let rows = format!("1 qid:1 10000:1 #{}\n", "a b".repeat(200)).repeat(500);
    let input = Input::new("wide", Stream(rows.as_bytes(), Some(100_000 * rows.len() as u64)));
    assert_refused(vec![input], &Options::default(), Kind::Limit).at(5);
}

#[test]
fn a_pipe_can_be_read() {
    let packed = gzip("user,item\nu,a\n");
    assert_eq!(positives(&load_all(vec![Input::new("pipe", Stream(packed.as_slice(), None))])), ["u>a"]);
}

#[test]
fn progress_reaches_the_total_and_can_cancel() {
    let rows = "1 qid:1 1:0.5\n".repeat(100_000);
    let mut reports = Vec::new();
    let record = |progress| {
        reports.push(progress);
        ControlFlow::Continue(())
    };
    data::read(vec![file("a", &rows)], &Options::default(), record).unwrap();
    assert!(reports.len() > 4 && reports.is_sorted_by_key(|progress| progress.done));
    assert_eq!(reports.last().map(|last| [last.done, last.total]), Some([rows.len() as u64; 2]));

    let mut calls = 0;
    let cancel_at_second = |_| {
        calls += 1;
        if calls == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let error = data::read(vec![file("a", &rows)], &Options::default(), cancel_at_second).unwrap_err();
    assert_eq!((error.to_string().as_str(), calls), ("a: reading was cancelled", 2));
}
