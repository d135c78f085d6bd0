use super::question::listed;
use super::*;
use skywander_io::{ReadOptions, Source};

const HOTELS: &str = "name,price,stars,opened,code\n\
    Inn,50,low,2001-01-01,1\n\
    Lodge,80,high,1999-05-01,2\n\
    Motel,50,low,1990-01-01,3\n\
    Ruin,,high,2020-01-01,4\n\
    Lodge,90,mid,1980-01-01,5\n";

fn question() -> Question {
    let (goals, orders) = (
        Goal::all(&["price".into()], &["opened".into()]),
        vec!["stars=low, mid,high".parse().unwrap()],
    );
    Question {
        goals,
        orders,
        id: Some("name".into()),
        ..Question::default()
    }
}

fn study(question: Question) -> Result<Study> {
    Study::read(
        &Source::from_bytes("hotels", HOTELS.into(), &ReadOptions::default())?.read_all()?,
        &question,
    )
}

#[test]
fn numbers_dates_and_categories_are_goals() {
    let study = study(question()).unwrap();
    assert_eq!(
        (&study.skyline[..], study.scores(), study.skipped_rows),
        (&[0, 1][..], &[1, 1][..], 1)
    );
    assert_eq!(
        [0, 1, 2].map(|goal| study.cell(1, goal).to_string()),
        ["80", "1999-05-01", "high"]
    );
    assert_eq!(
        (study.value(1, 2), study.ranks(2), study.ranks_among_all(4)),
        (2.0, vec![2, 1], Ok(vec![4, 4, 2]))
    );
    assert_eq!(
        (study.dominators(4), study.dominators(0)),
        (Ok(vec![1]), Ok(vec![]))
    );
    assert_eq!(study.distribution(2, 3).counts, [2, 1, 1]);
}

#[test]
fn a_subspace_skyline_may_hold_rows_outside_the_skyline() {
    assert_eq!(
        study(question()).unwrap().subspace_skyline(&[0]),
        Ok(vec![0, 2])
    );
}

#[test]
fn hiding_keeps_the_scores_and_removing_changes_them() {
    let hidden = study(Question {
        show: Some("code = 2".into()),
        ..question()
    })
    .unwrap();
    assert_eq!(
        (hidden.shown_places(), hidden.scores()),
        (vec![1], &[1, 1][..])
    );
    let removed = study(Question {
        condition: Some("code < 5".into()),
        excluded: vec![0],
        ..question()
    })
    .unwrap();
    assert_eq!(
        (&removed.skyline[..], removed.scores()),
        (&[1, 2][..], &[0, 0][..])
    );
    assert!(
        removed
            .dominators(4)
            .unwrap_err()
            .0
            .contains("a filter removes it")
    );
    assert!(removed.dominators(3).unwrap_err().0.contains("missing"));
}

#[test]
fn rows_are_found_by_id_or_number() {
    let by_name = study(question()).unwrap();
    assert_eq!([by_name.find("motel"), by_name.find("#5")], [Ok(2), Ok(4)]);
    assert!(by_name.find("Lodge").unwrap_err().0.contains("rows 2, 5"));
    assert!(
        by_name
            .find("Motle")
            .unwrap_err()
            .0
            .contains("Did you mean `Motel`")
    );
    assert_eq!(by_name.search("o", 2), [1, 2]);
    assert_eq!(
        study(Question {
            id: Some("code".into()),
            ..question()
        })
        .unwrap()
        .find("003"),
        Ok(2)
    );
    assert!(
        study(Question {
            id: None,
            ..question()
        })
        .unwrap()
        .find("Inn")
        .unwrap_err()
        .0
        .contains("--id")
    );
}

#[test]
fn faulty_orders_are_explained() {
    let objection = |order: &str| {
        order
            .parse()
            .and_then(|order| {
                study(Question {
                    orders: vec![order],
                    ..question()
                })
            })
            .err()
            .unwrap()
            .0
    };
    assert!(objection("stars=low,high").contains("row 5 holds `mid`"));
    assert!(objection("stars=low,mid,low").contains("`low` is listed twice"));
    assert!(objection("stars").contains("lowest first"));
    let unordered = study(Question {
        goals: Goal::all(&[], &["stars".into()]),
        ..Question::default()
    });
    assert!(unordered.err().unwrap().0.contains("--order stars="));
    assert_eq!(listed("a, b,\"c, d\""), ["a", "b", "c, d"]);
}
