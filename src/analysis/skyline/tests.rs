use skywander_io::{ReadOptions, Source};

use super::names::split_list;
use super::*;
use crate::analysis::goals::Goal;
use crate::analysis::{AnalysisError, Result};

const HOTELS: &str = "name,price,stars,opened,code\n\
    Inn,50,low,2001-01-01,1\n\
    Lodge,80,high,1999-05-01,2\n\
    Motel,50,low,1990-01-01,3\n\
    Ruin,,high,2020-01-01,4\n\
    Lodge,90,mid,1980-01-01,5\n";

fn question() -> Question {
    Question {
        goals: vec![Goal::min("price"), Goal::max("opened")],
        orders: vec!["stars=low, mid,high".parse().unwrap()],
        id: Some("name".into()),
        ..Question::default()
    }
}

fn study(question: Question) -> Result<Study> {
    let source = Source::from_bytes("hotels", HOTELS.into(), &ReadOptions::default())?;
    Study::read(&source.read_all()?, &question)
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().expect("it was not refused").to_string();
    assert!(message.contains(words), "`{words}` is not in: {message}");
}

#[test]
fn numbers_dates_and_categories_are_goals() {
    let study = study(question()).unwrap();
    assert_eq!(study.skyline, [0, 1]);
    assert_eq!(study.scores(), [1, 1]);
    assert_eq!(study.entrants.skipped.len(), 1);
    assert_eq!(
        [0, 1, 2].map(|goal| study.entrants.cell(1, goal).to_string()),
        ["80", "1999-05-01", "high"]
    );
    assert_eq!(study.value(1, 2), 2.0);
    assert_eq!(study.ranks(2), [2, 1]);
    assert_eq!(study.ranks_among_all(4).unwrap(), [4, 4, 2]);
    assert_eq!(study.dominators(4).unwrap(), [1]);
    assert!(study.dominators(0).unwrap().is_empty());
    assert_eq!(study.distribution(2, 3).counts, [2, 1, 1]);
}

#[test]
fn a_subspace_skyline_may_hold_rows_outside_the_skyline() {
    let study = study(question()).unwrap();
    assert_eq!(study.subspace_skyline(&[0]).unwrap(), [0, 2]);
}

#[test]
fn hiding_keeps_the_scores_and_removing_changes_them() {
    let hidden = study(Question {
        show: Some("code = 2".into()),
        ..question()
    })
    .unwrap();
    assert_eq!(hidden.shown_places(), [1]);
    assert_eq!(hidden.scores(), [1, 1]);

    let removed = study(Question {
        condition: Some("code < 5".into()),
        excluded: vec![0],
        ..question()
    })
    .unwrap();
    assert_eq!(removed.skyline, [1, 2]);
    assert_eq!(removed.scores(), [0, 0]);
    assert_refused(removed.dominators(4), "a filter removes it");
    assert_refused(removed.dominators(3), "missing");
}

#[test]
fn rows_are_found_by_id_or_number() {
    let with_id = |id: Option<&str>| {
        let id = id.map(str::to_owned);
        study(Question { id, ..question() }).unwrap()
    };
    let by_name = with_id(Some("name"));
    assert_eq!(by_name.entrants.find("motel").unwrap(), 2);
    assert_eq!(by_name.entrants.find("#5").unwrap(), 4);
    assert!(matches!(
        by_name.entrants.find("Lodge"),
        Err(AnalysisError::Skyline(SkylineError::AmbiguousId { rows, .. })) if rows == [1, 4]
    ));
    assert_refused(by_name.entrants.find("Motle"), "Did you mean `Motel`");
    assert_eq!(by_name.entrants.search("o", 2), [1, 2]);
    assert_eq!(with_id(Some("code")).entrants.find("003").unwrap(), 2);
    assert_refused(with_id(None).entrants.find("Inn"), "their column with `id`");
}

#[test]
fn a_row_has_either_dominators_or_a_membership() {
    let study = study(question()).unwrap();
    let beaten = study.explain(2).unwrap();
    assert_eq!(beaten.dominators, [0]);
    assert!(beaten.membership.is_none());

    let unbeaten = study.explain(1).unwrap();
    assert_eq!(unbeaten.ranks, [3, 2, 1]);
    assert_eq!(unbeaten.score, 1);
    let decisive = unbeaten.membership.unwrap().decisive.unwrap();
    assert_eq!(decisive.len(), 1);
    assert!(study.goal_names(decisive[0]).eq(["stars"]));
}

#[test]
fn only_skyline_rows_have_differences() {
    let study = study(question()).unwrap();
    let comparison = study.compare(&[1, 2, 0]).unwrap();
    assert_eq!(comparison.rows[0].exclusive_rows, [4]);
    assert_eq!(comparison.overlaps.len(), 4);
    assert_eq!(comparison.overlaps[3].exclusive, [1, 0, 1]);
    assert_eq!(comparison.differences.len(), 1);
    assert_eq!(comparison.differences[0].other, 0);
    assert_refused(study.compare(&[1, 1]), "Lodge is named twice");
    assert_refused(study.compare(&[9, 9]), "there is no row 10");
}

#[test]
fn faulty_orders_are_explained() {
    let with_order = |order: &str| {
        study(Question {
            orders: vec![order.parse().unwrap()],
            ..question()
        })
    };
    assert_refused(with_order("stars=low,high"), "row 5 holds `mid`");
    assert_refused(with_order("stars=low,mid,low"), "`low` is listed twice");
    let advice = "stars".parse::<Order>().unwrap_err();
    assert!(advice.contains("lowest first"));
    let unordered = study(Question {
        goals: vec![Goal::max("stars")],
        ..Question::default()
    });
    assert_refused(unordered, "rank them with `order");
    assert_eq!(split_list("a, b,\"c, d\""), ["a", "b", "c, d"]);
}
