//! `exercise` and `mark`, as a teacher uses them.

use serde_json::Value;

use crate::scratch::{Scratch, texts};

fn scores(scratch: &Scratch, arguments: &str) -> Vec<Option<u64>> {
    let marks = scratch.json(&format!("mark {arguments}"));
    marks["answers"].as_array().unwrap().iter().map(|answer| answer["score"].as_u64()).collect()
}

#[test]
fn in_each_format_a_key_gets_full_marks_and_an_empty_worksheet_none() {
    for (kind, level, count) in [("missing-line", 5, 7), ("missing-view", 3, 2), ("isometric", 4, 4)] {
        let scratch = Scratch::new();
        for format in ["ron", "dxf", "svg"] {
            let set = format!("--kind {kind} --level {level} --count {count} --first-angle");
            scratch.run(&format!("exercise {set} -o set.{format} --key key.{format}"));
            assert_eq!(scores(&scratch, &format!("set.ron key.{format} set.{format}")), [Some(100), Some(0)], "{kind}");
        }
    }
}

#[test]
fn one_exercise_as_text_has_no_solid_and_is_marked_with_or_without_its_key() {
    let scratch = Scratch::new();
    scratch.run("exercise --level 3 --seed 5 -o question.txt --key key.txt");
    scratch.exits(1, "reconstruct question.txt");
    assert_eq!(scratch.json("reconstruct key.txt -o solid.off")["solutions"], 1);
    assert_eq!(scores(&scratch, "question.txt question.txt"), [Some(0)]);
    assert_eq!(scratch.exits(0, "mark question.txt key.txt").1, "");
    scratch.write("bare.txt", scratch.read("question.txt").replace("seed 5", "seed 6"));
    assert_eq!(scores(&scratch, "bare.txt question.txt key.txt"), [Some(0), Some(100)]);
    assert!(scratch.exits(0, "mark bare.txt key.txt").1.contains("holds no key"));
    for exercise in ["key.txt", "solid.off"] {
        let marks = scores(&scratch, &format!("{exercise} key.txt question.txt"));
        assert!(matches!(marks[..], [Some(100), Some(50..100)]), "{marks:?}");
    }
}

#[test]
fn a_learners_own_dimensioned_sheet_is_marked() {
    let scratch = Scratch::new();
    scratch.run("exercise part.off --kind isometric -o set.ron");
    scratch.run("transform part.off --translate 70,-20,5 -o moved.off");
    scratch.run("project moved.off --views top,front,side,iso -o whole.dxf");
    scratch.run("project moved.off --views top,front,side --sheet-scale 1:2 -o whole.svg");
    scratch.run("project moved.off --views top,front -o two.dxf");
    let marks = scores(&scratch, "set.ron whole.dxf whole.svg two.dxf");
    assert_eq!(marks, [Some(100), Some(100), Some(100 * 11 / 16)]);
}

#[test]
fn a_worksheet_has_as_many_pages_as_it_needs() {
    let scratch = Scratch::new();
    scratch.run("exercise --count 13 -o sheet.pdf");
    assert!(String::from_utf8_lossy(&std::fs::read(scratch.path("sheet.pdf")).unwrap()).contains("/Count 3"));
    assert_eq!(scratch.json("exercise --count 7 -o sheet.png")["files"], Value::from(["sheet-1.png", "sheet-2.png"]));
}

#[test]
fn an_unreadable_file_does_not_stop_the_rest_and_names_stay_text_in_a_table() {
    let scratch = Scratch::new();
    scratch.run("exercise -o set.ron --key key.ron");
    scratch.write("broken.dxf", "nothing of use");
    let names = ["=1+2.ron", "Müller, Ada; 7b.ron", "007"];
    names.iter().for_each(|name| scratch.write(name, scratch.read("key.ron")));
    let (table, said) = texts(&scratch.command("mark set.ron --csv broken.dxf").args(names).output().unwrap(), 0);
    let rows: Vec<&str> = table.lines().collect();
    assert!(rows[0].starts_with("\u{feff}\"file\",\"score\",") && said.contains("broken.dxf"), "{table}{said}");
    assert!(rows[1].starts_with(r#""broken.dxf","","","","","","","","broken.dxf"#), "{table}");
    let marked = ["'=1+2.ron", "Müller, Ada; 7b.ron", "'007"].map(|name| format!(r#""{name}",100,2,0,0,0,100,"","""#));
    assert_eq!(rows[2..], marked);
    scratch.assert_refuses("mark set.ron broken.dxf", "broken.dxf");
}

#[test]
fn hints_stand_in_for_the_mistakes() {
    let scratch = Scratch::new();
    scratch.run("exercise part.off --level 1 -o set.ron");
    assert!(scratch.run("mark set.ron set.ron").contains("missing: visible line from"));
    let hinted = scratch.run("mark set.ron set.ron --hints 2");
    assert!(hinted.contains("Look at the") && hinted.lines().count() == 3, "{hinted}");
}

#[test]
fn what_cannot_be_set_or_would_be_overwritten_is_refused() {
    let scratch = Scratch::new();
    scratch.run("convert part.off -o part.ron");
    scratch.assert_refuses("exercise part.ron -o ./part.ron", "would replace an input");
    scratch.assert_refuses("exercise -o a.pdf --key a.pdf", "two outputs");
    scratch.assert_refuses("exercise --count 2 -o a.txt", "holds one exercise");
    scratch.assert_refuses("exercise -o a.stl", "cannot be written as stl");
    scratch.assert_refuses("exercise --level 6 -o a.pdf", "from 1 to 5");
    scratch.run("exercise --count 4 -o many.dxf");
    scratch.assert_refuses("mark many.dxf many.dxf", "as .ron");
    scratch.run("exercise part.off -o set.ron --key key.pdf");
    scratch.assert_refuses("mark set.ron key.pdf", "hand in DXF or SVG");
    scratch.write("edited.ron", scratch.read("set.ron").replace("Visible(", "Hidden("));
    scratch.assert_refuses("mark edited.ron set.ron", "does not agree");
}
